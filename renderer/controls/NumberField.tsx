import { type ReactElement, useState } from 'react';
import { messageOf } from '../../core/errors';
import { formatCount, formatNumber } from '../../core/numbers';
import { parseQuantity, type Quantity } from '../../core/session/quantities';

interface Props {
  label: string;
  quantity: Quantity;
  value: number;
  onChange: (value: number) => void;
}

/** A number field with a unit. Enter or blur commits the text, which may name another unit; Escape discards it. */
export function NumberField({ label, quantity, value, onChange }: Props): ReactElement {
  const [draft, setDraft] = useState<{ text: string; over: number; error?: string }>();
  // An external change of the value replaces a rejected entry.
  if (draft?.error && draft.over !== value) setDraft(undefined);

  function commit(): void {
    if (!draft) return;
    try {
      onChange(parseQuantity(draft.text, quantity));
      setDraft(undefined);
    } catch (error) {
      setDraft({ ...draft, over: value, error: messageOf(error) });
    }
  }

  return (
    <>
      <label className="number-field">
        <input
          aria-label={label}
          aria-description={quantity.help || undefined}
          aria-invalid={draft?.error !== undefined}
          spellCheck={false}
          autoComplete="off"
          value={draft?.text ?? (quantity.integer ? formatCount(value) : formatNumber(value))}
          onChange={({ target }) => setDraft({ text: target.value, over: value })}
          onFocus={({ target }) => target.select()}
          onBlur={commit}
          onKeyDown={({ key }) => {
            if (key === 'Enter') commit();
            if (key === 'Escape') setDraft(undefined);
          }}
        />
        {quantity.unit && <span className="unit">{quantity.unit}</span>}
      </label>
      {draft?.error && (
        <p className="field-error" role="alert">
          {draft.error}
        </p>
      )}
    </>
  );
}
