import { Link2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { clamp } from '../../core/numbers';
import {
  CHANNEL_NAMES,
  CHANNELS,
  luminance,
  rgb,
  type Rgb,
  srgbToLinear,
  toHex,
} from '../../core/optics/rgb';
import type { Quantity } from '../../core/session/quantities';
import { IconButton } from './IconButton';
import { ResetButton } from './ResetButton';
import { Slider } from './Slider';

interface Props {
  quantity: Quantity;
  value: Rgb;
  initial?: Rgb;
  onChange: (value: Rgb) => void;
  /** The picker takes the value to be linear, so it is left out for other programs' values. */
  hasPicker?: boolean;
}

/** A quantity with a unit, such as σs, has no natural white level, so its swatch shows its hue at this luminance. */
const SWATCH_LUMINANCE = 0.75;

function fromHex(hex: string): Rgb {
  return rgb((c) => srgbToLinear(Number.parseInt(hex.slice(1 + 2 * c, 3 + 2 * c), 16) / 255));
}

export function RgbSliders({ quantity, value, initial, onChange, hasPicker = true }: Props): ReactElement {
  const { label, help, unit, limits, slider = limits } = quantity;
  const [linked, setLinked] = useState(false);
  const scaled = (color: Rgb, factor: number): Rgb => rgb((c) => clamp(color[c] * factor, ...limits));
  const gain = unit ? Math.min(SWATCH_LUMINANCE / luminance(value), 1 / Math.max(...value)) : 1;

  function pick(hex: string): void {
    const color = fromHex(hex);
    if (!unit) onChange(rgb((c) => clamp(color[c], ...slider)));
    else if (luminance(color) > 0)
      onChange(scaled(color, (luminance(value) || slider[0]) / luminance(color)));
  }

  function setChannel(channel: number, next: number): void {
    if (!linked) onChange(rgb((c) => (c === channel ? next : value[c])));
    else onChange(value[channel] > 0 ? scaled(value, next / value[channel]) : [next, next, next]);
  }

  return (
    <div role="group" aria-label={label} className="rgb">
      <div className="row">
        <span className="row-label wide" title={help || label}>
          {label}
        </span>
        <span className="swatch-cell">
          <IconButton
            icon={Link2}
            label={`Move the channels of ${label} together`}
            pressed={linked}
            onClick={() => setLinked(!linked)}
          />
          {hasPicker && (
            <input
              type="color"
              aria-label={`${label} colour`}
              value={toHex(rgb((c) => value[c] * gain || 0))}
              onChange={({ target }) => pick(target.value)}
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
