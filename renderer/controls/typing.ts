/** Elements in which a letter is text, or finds an item. */
const TAKES_LETTERS = [
  'input:not([type=range], [type=checkbox], [type=color]), select, textarea, .cm-editor',
  'dialog, [role=dialog], [role=menu], [role=menubar]',
].join(', ');

/** Whether a letter pressed on this element is its own, and so no shortcut. */
export function takesLetters(target: EventTarget | null): boolean {
  return Boolean((target as Element | null)?.closest?.(TAKES_LETTERS));
}
