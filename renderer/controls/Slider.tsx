import type { CSSProperties, KeyboardEvent, ReactElement, ReactNode } from 'react';
import { clamp } from '../../core/numbers';
import type { Quantity } from '../../core/session/quantities';
import { ARROWS } from './navigation-keys';
import { NumberField } from './NumberField';
import { ResetButton } from './ResetButton';
import { sliderPosition, sliderSteps, sliderValue } from './slider-scale';

interface Props {
  quantity: Quantity;
  value: number;
  /** The value that the reset button restores. */
  initial?: number;
  onChange: (value: number) => void;
  /** Content to show in place of the quantity's label. */
  caption?: ReactNode;
  className?: string;
}

export function Slider({ quantity, value, initial, onChange, caption, className = '' }: Props): ReactElement {
  const { label, help, unit } = quantity;
  const [position, steps] = [sliderPosition(value, quantity), sliderSteps(quantity)];

  // One slider step may round back to the same integer, so an arrow key then changes the value by 1.
  function stepWholeNumber(event: KeyboardEvent): void {
    const [x, y] = ARROWS[event.key] ?? [0, 0];
    const step = x + y;
    if (!quantity.integer || !step || Math.abs(sliderValue(position + step, quantity) - value) > 1) return;
    event.preventDefault();
    onChange(clamp(value + step, ...(quantity.slider ?? quantity.limits)));
  }

  return (
    <div className={`row ${className}`}>
      <span className="row-label" data-help={help || label}>
        {caption ?? label}
      </span>
      <input
        type="range"
        aria-label={label}
        aria-description={help}
        aria-valuetext={`${value} ${unit}`}
        max={steps}
        value={position}
        style={{ '--filled': position / steps } as CSSProperties}
        onChange={({ target }) => onChange(sliderValue(target.valueAsNumber, quantity))}
        onKeyDown={stepWholeNumber}
      />
      <NumberField label={label} quantity={quantity} value={value} onChange={onChange} />
      <ResetButton label={label} value={value} initial={initial} onChange={onChange} />
    </div>
  );
}
