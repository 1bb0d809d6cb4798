import { Link2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { clamp } from '../../core/numbers';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb, srgbToLinear, toHex } from '../../core/optics/rgb';
import type { Quantity } from '../../core/session/quantities';
import { IconButton } from './IconButton';
import { ResetButton } from './ResetButton';
import { Slider } from './Slider';

interface Props {
  quantity: Quantity;
  value: Rgb;
  initial?: Rgb;
  onChange: (value: Rgb) => void;
  /** Only a quantity without a unit is a colour. The picker takes it as linear, which other programs' values may not be. */
  hasPicker?: boolean;
}

function fromHex(hex: string): Rgb {
  return rgb((c) => srgbToLinear(Number.parseInt(hex.slice(1 + 2 * c, 3 + 2 * c), 16) / 255));
}

export function RgbSliders({ quantity, value, initial, onChange, hasPicker = true }: Props): ReactElement {
  const { label, help, unit, limits, slider = limits } = quantity;
  const [linked, setLinked] = useState(false);
  const scaled = (color: Rgb, factor: number): Rgb => rgb((c) => clamp(color[c] * factor, ...limits));

  function setChannel(channel: number, next: number): void {
    if (!linked) onChange(rgb((c) => (c === channel ? next : value[c])));
    else onChange(value[channel] > 0 ? scaled(value, next / value[channel]) : [next, next, next]);
  }

  return (
    <div role="group" aria-label={label} className="rgb">
      <div className="row">
        <span className="row-label wide" data-help={help || label}>
          {label}
        </span>
        <span className="swatch-cell">
          <IconButton
            icon={Link2}
            label={`Move the channels of ${label} together`}
            pressed={linked}
            onClick={() => setLinked(!linked)}
          />
          {hasPicker && !unit && (
            <input
              type="color"
              aria-label={`${label} colour`}
              value={toHex(value)}
              onChange={({ target }) => onChange(rgb((c) => clamp(fromHex(target.value)[c], ...slider)))}
            />
          )}
        </span>
        <ResetButton label={label} value={value} initial={initial} onChange={onChange} />
      </div>
      {CHANNELS.map((c) => (
        <Slider
          key={c}
          className={`channel ${CHANNEL_NAMES[c]}`}
          caption={CHANNEL_NAMES[c]}
          quantity={{ ...quantity, label: `${label} ${CHANNEL_NAMES[c]}` }}
          value={value[c]}
          onChange={(next) => setChannel(c, next)}
        />
      ))}
    </div>
  );
}
