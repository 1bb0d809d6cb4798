import { Dialog } from 'radix-ui';
import { type ReactElement, type ReactNode, useEffect } from 'react';
import { closeDialog } from '../../store/dialogs';

interface Props {
  title: string;
  className?: string;
  /** The buttons before the close button. Enter presses the first submit button. */
  buttons?: ReactNode;
  closeLabel?: string;
  onSubmit?: () => void;
  children: ReactNode;
}

/** A browser has one undo history for all text fields, which would otherwise reach those behind the dialog. */
function blockOutsideEdit(event: Event): void {
  if (!(event.target as Element).closest('.modal, .preset-list')) event.preventDefault();
}

export function Modal({
  title,
  className = '',
  buttons,
  closeLabel = 'Cancel',
  onSubmit,
  children,
}: Props): ReactElement {
  // Radix returns the focus only to a dialog's own trigger, and these dialogs are opened by commands.
  useEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    document.addEventListener('beforeinput', blockOutsideEdit);
    return () => {
      document.removeEventListener('beforeinput', blockOutsideEdit);
      if (document.activeElement === document.body) before?.focus();
    };
  }, []);
  return (
    <Dialog.Root open onOpenChange={closeDialog}>
      <Dialog.Portal>
        <Dialog.Overlay className="modal-overlay">
          <Dialog.Content
            className={`modal ${className}`}
            aria-describedby={undefined}
            // A stray click must not discard what was entered, so it closes only a dialog with nothing to confirm.
            onInteractOutside={(event) => buttons && event.preventDefault()}
          >
            <form
              onSubmit={(event) => {
                event.preventDefault();
                onSubmit?.();
              }}
            >
              <Dialog.Title>{title}</Dialog.Title>
              {children}
              <div className="button-row">
                {buttons}
                <Dialog.Close className="text-button">{closeLabel}</Dialog.Close>
              </div>
            </form>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
