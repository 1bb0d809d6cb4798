import type { ReactElement, ReactNode } from 'react';

interface ChoiceProps<T extends string> {
  label: string;
  /** The label of each value. */
  options: Record<T, string>;
  value: T;
  onChange: (value: T) => void;
  disabled?: T[];
  help: string;
}

function entriesOf<T extends string>(options: Record<T, string>): [T, string][] {
  return Object.entries(options) as [T, string][];
}

export function Select<T extends string>({
  label,
  options,
  value,
  onChange,
  disabled = [],
  help,
  name = label,
  children,
}: ChoiceProps<T> & {
  /** The accessible name, where the label alone would be ambiguous. */
  name?: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <div className="row">
      <span className="row-label" data-help={help}>
        {label}
      </span>
      <select
        aria-label={name}
        aria-description={help}
        value={value}
        onChange={({ target }) => onChange(target.value as T)}
      >
        {entriesOf(options).map(([key, text]) => (
          <option key={key} value={key} disabled={disabled.includes(key)}>
            {text}
          </option>
        ))}
      </select>
      {children}
    </div>
  );
}

export function Segmented<T extends string>({
  label,
  options,
  value,
  onChange,
  disabled = [],
  help,
}: ChoiceProps<T>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label} data-help={help}>
      {entriesOf(options).map(([key, text]) => (
        <button
          key={key}
          type="button"
          aria-pressed={key === value}
          disabled={disabled.includes(key)}
          onClick={() => onChange(key)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

interface CheckboxProps {
  label: string;
  help: string;
  value: boolean;
  onChange: (value: boolean) => void;
  children?: ReactNode;
}

export function Checkbox({ label, help, value, onChange, children }: CheckboxProps): ReactElement {
  return (
    <div className="row">
      <label className="checkbox" data-help={help}>
        <input
          type="checkbox"
          aria-description={help}
          checked={value}
          onChange={({ target }) => onChange(target.checked)}
        />
        {label}
      </label>
      {children}
    </div>
  );
}
