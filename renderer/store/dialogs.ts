import { type Dialog, getState, setState } from './state';

export function openDialog(dialog: Dialog): void {
  closeDialog();
  setState({ dialog });
  window.focus();
}

/** A question that is still open counts as cancelled. */
export function closeDialog(): void {
  const { dialog } = getState();
  setState({ dialog: undefined });
  if (dialog?.kind === 'question') dialog.answer(undefined);
}

/** Resolves to the choice, of which the first is the default, or to nothing if the user cancels. */
export function ask<Choice extends string>(
  title: string,
  text: string,
  choices: Choice[],
): Promise<Choice | undefined> {
  return new Promise((resolve) =>
    openDialog({
      kind: 'question',
      title,
      text,
      choices,
      answer: (choice) => resolve(choices.find((each) => each === choice)),
    }),
  );
}
