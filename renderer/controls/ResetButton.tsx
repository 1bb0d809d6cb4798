import { RotateCcw } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from './IconButton';

interface Props<T> {
  label: string;
  value: T;
  initial: T | undefined;
  onChange: (value: T) => void;
}

/** A button that restores a default. It is visible only while the value differs from that default. */
export function ResetButton<T extends number | boolean | number[]>({
  label,
  value,
  initial,
  onChange,
}: Props<T>): ReactElement | null {
  if (initial === undefined) return null;
  const disabled = String(value) === String(initial);
  return (
    <IconButton
      className="reset"
      icon={RotateCcw}
      label={`Reset ${label}`}
      disabled={disabled}
      onClick={() => onChange(initial)}
    />
  );
}
