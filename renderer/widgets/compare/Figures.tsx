import type { ReactElement } from 'react';
import { type Comparison, pixelAt } from '../../../core/comparison';
import { formatError } from '../../../core/monte-carlo/image-error';
import { formatNumber } from '../../../core/numbers';
import { rgb } from '../../../core/optics/rgb';
import type { Place } from '../picture/navigation';

function percent(fraction: number): string {
  return Number.isFinite(fraction) ? `${fraction > 0 ? '+' : ''}${formatNumber(100 * fraction, 3)}%` : '–';
}

/** The linear radiance of one pixel in both pictures. */
export function PixelReadOut({
  comparison: { pictures },
  place,
}: {
  comparison: Comparison;
  place: Place;
}): ReactElement {
  const [{ color: a }, { color: b, x, y }] = pictures.map((picture) => pixelAt(picture, place));
  const rows = {
    A: a.map((value) => formatNumber(value, 3)),
    B: b.map((value) => formatNumber(value, 3)),
    'A − B': rgb((c) => a[c] - b[c]).map((value) => formatNumber(value, 3)),
    'of B': rgb((c) => a[c] / b[c] - 1).map((fraction) => percent(fraction)),
  };
  return (
    <table className="caption pixel-read-out" aria-label="Pixel">
      <tbody>
        <tr>
          <th>
            {x}, {pictures[1].height - 1 - y}
          </th>
          {['R', 'G', 'B'].map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
        {Object.entries(rows).map(([name, cells]) => (
          <tr key={name}>
            <th>{name}</th>
            {cells.map((text, c) => (
              <td key={c}>{text}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ErrorSummary({ comparison }: { comparison: Comparison | undefined }): ReactElement {
  const help =
    "A against B, in luminance and free of both pictures' noise. ± is one standard error, in percentage points.";
  const error = comparison?.error;
  return (
    <span className="status-text status-model" role="status" aria-label="Difference" data-help={help}>
      {error &&
        (Number.isNaN(error.total)
          ? 'B is black'
          : `RMS error ${formatError(error.rms, error.rmsUncertainty)} · total light of A ${formatError(error.total, error.totalUncertainty, true)}`)}
    </span>
  );
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

export function NoiseSummary({
  comparison,
}: {
  comparison: Comparison | undefined;
}): ReactElement | undefined {
  if (comparison?.noise === undefined) return undefined;
  const { noise, secondsLeft } = comparison;
  return (
    <span
      role="status"
      aria-label="Noise"
      data-help="The RMS noise of B's luminance, and the time until it has all its samples"
    >
      Noise of B {formatNumber(100 * noise, 2)}%{secondsLeft ? ` · ${duration(secondsLeft)} left` : ''}
    </span>
  );
}
