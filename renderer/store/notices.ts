import { Cancelled, messageOf } from '../../core/errors';
import { type Notice, setState } from './state';

/** Shows a notice in place of any earlier one about `subject`. With no lines, it only removes the earlier one. */
export function notify(
  subject: string,
  level: Notice['level'],
  lines: string[],
  actions?: Notice['actions'],
): void {
  setState(({ notices }) => ({
    notices: [
      ...notices.filter((notice) => notice.subject !== subject),
      ...(lines.length > 0 ? [{ subject, level, lines, actions }] : []),
    ],
  }));
}

export function dismiss(subject: string): void {
  notify(subject, 'warning', []);
}

export function notifyFailure(error: unknown, subject = messageOf(error)): void {
  if (!(error instanceof Cancelled)) notify(subject, 'error', [messageOf(error)]);
}

/** Lets work run without being awaited, and shows a notice if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => notifyFailure(error));
}
