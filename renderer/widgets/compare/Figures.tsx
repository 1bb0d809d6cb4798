import type { ReactElement } from 'react';
import { colorAt, type Comparison } from '../../../core/comparison';
import { clamp, formatNumber } from '../../../core/numbers';
import { rgb } from '../../../core/optics/rgb';
import type { Place } from '../picture/navigation';

function percent(share: number, isSigned = false): string {
  return Number.isFinite(share) ? `${isSigned && share > 0 ? '+' : ''}${formatNumber(100 * share, 3)}%` : '–';
}

/** The linear radiance of one pixel in both pictures. */
export function PixelReadOut({
  comparison: { width, height, pictures },
  place,
}: {
  comparison: Comparison;
  place: Place;
}): ReactElement {
  const [x, y] = [width, height].map((side, axis) => clamp(Math.floor(side * place[axis]), 0, side - 1));
  const [a, b] = pictures.map((picture) => colorAt(picture, y * width + x));
  const rows = {
    A: a.map((value) => formatNumber(value, 3)),
    B: b.map((value) => formatNumber(value, 3)),
    'A − B': rgb((c) => a[c] - b[c]).map((value) => formatNumber(value, 3)),
    'of B': rgb((c) => a[c] / b[c] - 1).map((share) => percent(share, true)),
  };
  return (
    <table className="caption pixel-read-out" aria-label="Pixel">
      <tbody>
        <tr>
          <th>
            {x}, {height - 1 - y}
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
    'Over the lit pixels, in linear radiance. The RMS error includes the noise of both pictures; their totals hardly feel it.';
  return (
    <span className="status-text status-model" role="status" aria-label="Difference" title={help}>
      {comparison &&
        (Number.isNaN(comparison.rms)
          ? 'Both pictures are black'
          : `RMS error ${formatNumber(comparison.rms, 3)}, ${percent(comparison.relativeRms)} of B · total light of A ${percent(comparison.meanError, true)}`)}
    </span>
  );
}
