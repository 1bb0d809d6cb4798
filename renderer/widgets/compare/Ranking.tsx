import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Comparison } from '../../../core/comparison';
import { byRms, formatError } from '../../../core/monte-carlo/image-error';
import { revealModel } from '../../store/models';
import { editGroup } from '../../store/session';
import { getState, useStore } from '../../store/state';

function show(path: string): void {
  const [first, second] = getState().session.compare.sides;
  editGroup('compare', { sides: [{ view: first.view }, second] });
  revealModel(path);
}

/** The enabled models, ranked by their error against ground truth. `shown` is the path of the one on side A. */
export function Ranking({
  ranking = {},
  shown,
}: {
  ranking?: Comparison['ranking'];
  shown?: string;
}): ReactElement {
  const models = useStore(({ session }) => session.models);
  const library = useStore((state) => state.library);
  const rows = models
    .filter(({ enabled }) => enabled)
    .map((entry) => ({ ...entry, error: ranking[entry.path]?.error }))
    .toSorted((a, b) => byRms(a.error, b.error));
  return (
    <div className="ranking picture-ranking">
      <table aria-label="Errors of the models">
        <thead>
          <tr>
            <th>Model</th>
            <th
              aria-sort="ascending"
              title="√(Σ(Y − truth)² / Σtruth²) over the pixels' luminance Y, free of noise"
            >
              RMS error
            </th>
            <th title="The relative error of the total light, against ground truth">Error of total</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ path, name, color, material, error }) => {
            const warning = (ranking[path]?.warnings ?? [library[path]?.error ?? '']).join('\n');
            return (
              <tr key={path} aria-current={path === shown} onClick={() => show(path)}>
                <th scope="row">
                  <button type="button" title="Show this model">
                    <span className="dot" style={{ background: color }} />
                    {name}
                  </button>
                  {material && <span className="muted"> in its own material</span>}
                  {warning && (
                    <span className="ranking-warning" title={warning}>
                      <TriangleAlert size={12} aria-label={warning} />
                    </span>
                  )}
                </th>
                <td>{error ? formatError(error.rms, error.rmsUncertainty) : '…'}</td>
                <td>{error ? formatError(error.total, error.totalUncertainty, true) : '…'}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
