import type { ReactElement } from 'react';
import {
  colorOf,
  scalarOf,
  type Setup,
  type TypedValues,
  type Values,
} from '../../../../core/exports/target';
import { RgbSliders } from '../../../controls/RgbSliders';
import { Slider } from '../../../controls/Slider';

interface Props {
  typed: TypedValues;
  setup: Setup;
  fields: Values;
  /** The values that the reset buttons restore. */
  initial: Values;
  onChange: (fields: Values) => void;
}

export function TypedFields({ typed, setup, fields, initial, onChange }: Props): ReactElement {
  return (
    <div className="typed-fields">
      {Object.entries(typed.quantities).map(([label, rest]) => {
        if (typed.isIdle?.(label, setup)) return null;
        const [quantity, value] = [{ ...rest, label }, fields[label]];
        const change = (next: Values[string]): void => onChange({ ...fields, [label]: next });
        return Array.isArray(value) ? (
          <RgbSliders
            key={label}
            quantity={quantity}
            value={value}
            initial={colorOf(initial[label])}
            onChange={change}
            hasPicker={false}
          />
        ) : (
          <Slider
            key={label}
            quantity={quantity}
            value={value}
            initial={scalarOf(initial[label])}
            onChange={change}
          />
        );
      })}
    </div>
  );
}
