import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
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

export function Modal({
  title,
  className = '',
  buttons,
  closeLabel = 'Cancel',
  onSubmit,
  children,
}: Props): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const [element, before] = [dialog.current, document.activeElement as HTMLElement | null];
    element?.showModal();
    return () => {
      element?.close();
      before?.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} className={`modal ${className}`} aria-label={title} onCancel={closeDialog}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <h2>{title}</h2>
        {children}
        <div className="button-row">
          {buttons}
          <button type="button" className="text-button" onClick={closeDialog}>
            {closeLabel}
          </button>
        </div>
      </form>
    </dialog>
  );
}
