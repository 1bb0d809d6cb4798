/** Uses the app as someone without a mouse does. Nothing here clicks, or moves the focus by script. */
import { button, field, select } from './app';

const MAX_PRESSES = 300;

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The key that moves the focus towards an element, or null once it has the focus. */
function keyTowards(element) {
  const { activeElement } = element.ownerDocument;
  if (element === activeElement) return null;
  return activeElement.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING
    ? 'Tab'
    : 'Shift+Tab';
}

/** Tabs to a control. It fails if Tab passes over the control, or never gets there. */
export async function reach(page, locator) {
  const element = await locator.elementHandle();
  const first = await element.evaluate(keyTowards);
  for (let [key, presses] = [first, 0]; key; key = await element.evaluate(keyTowards)) {
    if (key !== first || presses++ > MAX_PRESSES) throw new Error(`Tab does not reach ${locator}.`);
    await press(page, key);
  }
}

export async function activate(page, name) {
  await reach(page, button(page, name));
  await press(page, 'Enter');
}

export async function enter(page, name, text) {
  await reach(page, field(page, name));
  await press(page, 'Control+a');
  await page.keyboard.type(`${text}\n`);
}

/** Chooses in a list or a search by typing the start of an entry. */
export async function choose(page, name, start) {
  await reach(page, select(page, name));
  await page.keyboard.type(start);
}

export async function runCommand(page, words) {
  await press(page, 'Control+k');
  await select(page, 'Command').waitFor();
  await page.keyboard.type(`${words}\n`);
}
