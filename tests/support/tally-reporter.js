/** Names every skipped test, and ends the run with one plain line of counts. */
export default class TallyReporter {
  onTestRunEnd(modules) {
    const inState = (state) => modules.flatMap((module) => [...module.children.allTests(state)]);
    const broken = modules.filter((module) => module.errors().length > 0).length;
    for (const test of inState('skipped')) console.log(`skipped: ${test.fullName}`);
    console.log(
      `${inState('passed').length} passed, ${inState('failed').length + broken} failed, ${inState('skipped').length} skipped`,
    );
  }
}
