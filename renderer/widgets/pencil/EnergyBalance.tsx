import type { ReactElement } from 'react';
import { sumOf } from '../../../core/numbers';
import { formatValue } from '../../../core/plot/plot';
import { absorbedIn } from '../../../core/transport/estimates';
import { type Medium, tracedThicknesses, transmits } from '../../../core/transport/medium';
import { type PowerEstimate, powerInParts, type SpectralTally } from '../../../core/transport/tally';

interface Props {
  parts: SpectralTally['parts'];
  medium: Medium;
}

/** Where the light that enters ends up, in all orders of scattering. */
export function EnergyBalance({ parts, medium }: Props): ReactElement {
  const layers = tracedThicknesses(medium);
  const columns: (PowerEstimate & { title: string })[] = [
    { title: 'Reflected', ...powerInParts(parts, { side: 'reflectance' }) },
    ...layers.map((_, layer) => ({
      title: layers.length > 1 ? `Absorbed in ${layer + 1}` : 'Absorbed',
      ...absorbedIn(parts, layer),
    })),
    ...(transmits(medium)
      ? [{ title: 'Transmitted', ...powerInParts(parts, { side: 'transmittance' }) }]
      : []),
  ];
  return (
    <div className="ranking">
      <table
        aria-label="Energy balance"
        data-help="Fractions of all the light that enters, with their standard errors"
      >
        <thead>
          <tr>
            {columns.map(({ title }) => (
              <th key={title}>{title}</th>
            ))}
            <th data-help="Each part is tallied on its own, so this is 1 only within the noise. Light that is lost in a clear semi-infinite layer is in no part.">
              Sum
            </th>
          </tr>
        </thead>
        <tbody>
          <tr>
            {columns.map(({ title, value }) => (
              <td key={title}>{formatValue(value)}</td>
            ))}
            <td>{sumOf(columns.map(({ value }) => value)).toFixed(4)}</td>
          </tr>
          <tr className="muted">
            {columns.map(({ title, error }) => (
              <td key={title}>± {formatValue(error, 1)}</td>
            ))}
            <td aria-hidden />
          </tr>
        </tbody>
      </table>
    </div>
  );
}
