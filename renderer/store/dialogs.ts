import { type Dialog, getState, setState } from './state';

export function openDialog(dialog: Dialog): void {
  closeDialog();
  setState({ dialog });
  window.focus();
}

/** Closes the dialog. An unanswered question counts as cancelled. */
export function closeDialog(): void {
  const { dialog } = getState();
  setState({ dialog: undefined });
  if (dialog && 'answer' in dialog) dialog.answer(undefined);
}

/** Asks the user a question. Resolves to the choice, or to undefined on cancel. The first choice is the default. */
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
