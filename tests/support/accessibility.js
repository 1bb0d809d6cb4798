/** The automated accessibility check: axe-core's rules for WCAG 2.1 A and AA, and its best practices. */
import axe from 'axe-core';
import { expect } from 'vitest';

const TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'best-practice'];

/** Checks the whole page as it is now. `state` names that moment in a failure. */
export async function expectAccessible(page, state = 'The page') {
  // The driver evaluates the source, since the content security policy allows no inline script.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const faults = await page.evaluate(async (values) => {
    const { violations } = await globalThis.axe.run({
      runOnly: { type: 'tag', values },
      // Dockview's thin separators are pseudo-elements, for which axe would leave all text near them undecided.
      checks: { 'color-contrast': { options: { ignorePseudo: true } } },
      resultTypes: ['violations'],
    });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
  }, TAGS);
  expect(faults, `${state} is not accessible`).toEqual([]);
}
