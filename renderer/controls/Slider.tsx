import type { CSSProperties, ReactElement, ReactNode } from 'react';
import { clamp } from '../../core/numbers';
import type { Quantity } from '../../core/session/quantities';
import { NumberField } from './NumberField';
import { ResetButton } from './ResetButton';
import { SLIDER_STEPS, sliderPosition, sliderValue } from './slider-scale';

interface Props {
  quantity: Quantity;
  value: number;
  /** What the reset button goes back to. */
  initial?: number;
  onChange: (value: number) => void;
  /** Shown in place of the quantity's label. */
  caption?: ReactNode;
  className?: string;
}

export function Slider({ quantity, value, initial, onChange, caption, className = '' }: Props): ReactElement {
  const { label, help, unit } = quantity;
  const position = sliderPosition(value, quantity);

  function slide(to: number): void {
    const next = sliderValue(to, quantity);
    // An arrow key moves by one step, which may be less than one whole number.
    const stuck = quantity.integer && next === value && Math.abs(to - position) === 1;
    onChange(stuck ? clamp(value + to - position, ...quantity.limits) : next);
  }

  return (
    <div className={`row ${className}`}>
      <span className="row-label" title={help || label}>
        {caption ?? label}
      </span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${value} ${unit}`}
        max={SLIDER_STEPS}
        value={position}
        style={{ '--filled': position / SLIDER_STEPS } as CSSProperties}
        onChange={({ target }) => slide(target.valueAsNumber)}
      />
      <NumberField label={label} quantity={quantity} value={value} onChange={onChange} />
      <ResetButton label={label} value={value} initial={initial} onChange={onChange} />
    </div>
  );
}
