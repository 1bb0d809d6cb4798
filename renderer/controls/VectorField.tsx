import type { ReactElement } from 'react';
import type { Vec3 } from '../../core/geometry/vector';
import type { Quantity } from '../../core/session/quantities';
import { NumberField } from './NumberField';

export function VectorField({
  quantity,
  value,
  onChange,
}: {
  quantity: Quantity;
  value: Vec3;
  onChange: (value: Vec3) => void;
}): ReactElement {
  return (
    <div className="row vector">
      <span className="row-label" data-help={quantity.help}>
        {quantity.label}
      </span>
      {['X', 'Y', 'Z'].map((name, axis) => (
        <NumberField
          key={name}
          label={`${quantity.label} ${name}`}
          quantity={quantity}
          value={value[axis]}
          onChange={(next) => onChange(value.with(axis, next) as Vec3)}
        />
      ))}
    </div>
  );
}
