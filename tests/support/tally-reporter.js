import { createTagsFilter } from '@vitest/runner/utils';

/** Names every skipped test, and ends the run with one plain line of counts. */
export default class TallyReporter {
  onInit({ config }) {
    this.matchesTags = createTagsFilter(config.tagsFilter ?? [], config.tags);
  }

  onTestRunEnd(modules, unhandledErrors, reason) {
    // Vitest calls a test skipped when the tag filter leaves it out, but it is counted in the run that selects it.
    const inState = (state) =>
      modules
        .flatMap((module) => [...module.children.allTests(state)])
        .filter(({ tags }) => this.matchesTags(tags));
    // An import, a beforeAll or an afterAll that fails leaves its error on a file or a suite, and on no test.
    const broken = modules
      .flatMap((module) => [module, ...module.children.allSuites()])
      .filter((suite) => suite.errors().length > 0);
    const failures = inState('failed').length + broken.length + unhandledErrors.length;
    const failed = Math.max(failures, reason === 'passed' ? 0 : 1);

    for (const test of inState('skipped')) console.log(`skipped: ${test.fullName}`);
    console.log(`${inState('passed').length} passed, ${failed} failed, ${inState('skipped').length} skipped`);
  }
}
