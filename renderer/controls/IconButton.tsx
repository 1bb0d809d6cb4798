import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';

interface Props {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
  /** If given, the button is a toggle in this state. */
  pressed?: boolean;
  disabled?: boolean;
  className?: string;
}

export function IconButton({
  icon: Icon,
  label,
  onClick,
  pressed,
  disabled,
  className = '',
}: Props): ReactElement {
  return (
    <button
      type="button"
      className={`icon-button ${className}`}
      aria-label={label}
      data-help={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon size={14} aria-hidden />
    </button>
  );
}
