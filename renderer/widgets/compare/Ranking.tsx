import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Comparison } from '../../../core/comparison';
import { byRms, formatError } from '../../../core/monte-carlo/image-error';
import { formatMilliseconds } from '../../../core/numbers';
import { type View, VIEWS } from '../../../core/views';
import { revealModel } from '../../store/models';
import { editGroup } from '../../store/session';
import { getState, useStore } from '../../store/state';
import { viewKey, otherViewsOf } from './use-other-views';

function show(path: string, view: View): void {
  const [, second] = getState().session.compare.sides;
  editGroup('compare', { sides: [{ view }, second] });
  revealModel(path);
}

/** The enabled models, ranked by their error against ground truth. `shown` and `view` are those of side A. */
export function Ranking({
  ranking = {},
  shown,
  view,
}: {
  ranking?: Comparison['ranking'];
  shown?: string;
  view: View;
}): ReactElement {
  const models = useStore(({ session }) => session.models);
  const library = useStore((state) => state.library);
  const otherViews = otherViewsOf(view);
  const rows = [
    ...models.filter(({ enabled }) => enabled).map((entry) => ({ entry, key: entry.path, rowView: view })),
    ...models
      .filter(({ path }) => path === shown)
      .flatMap((entry) => otherViews.map((rowView) => ({ entry, key: viewKey(rowView), rowView }))),
  ].toSorted((a, b) => byRms(ranking[a.key]?.error, ranking[b.key]?.error));
  return (
    <div className="ranking picture-ranking">
      <table aria-label="Errors of the models">
        <thead>
          <tr>
            <th>Model</th>
            <th
              aria-sort="ascending"
              data-help="√(Σ(Y − truth)² / Σtruth²) over the pixels' luminance Y, free of noise"
            >
              RMS error
            </th>
            <th data-help="The relative error of the total light, against ground truth">Error of total</th>
            <th data-help="The time of one frame on this GPU, at this size and one sample per pixel, with the light and the camera moving">
              Frame time
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ entry: { path, name, color, material }, key, rowView }) => {
            const { error, frameMs, warnings = [library[path]?.error ?? ''] } = ranking[key] ?? {};
            const warning = warnings.join('\n');
            return (
              <tr key={key} aria-current={key === shown} onClick={() => show(path, rowView)}>
                <th scope="row">
                  <button type="button" data-help="Show this model">
                    <span className="dot" style={{ background: color }} />
                    {name}
                  </button>
                  {otherViews.length > 0 && <span className="muted"> {VIEWS[rowView].label}</span>}
                  {material && <span className="muted"> in its own material</span>}
                  {warning && (
                    <span className="ranking-warning" data-help={warning}>
                      <TriangleAlert size={12} aria-label={warning} />
                    </span>
                  )}
                </th>
                <td>{error ? formatError(error.rms, error.rmsUncertainty) : '…'}</td>
                <td>{error ? formatError(error.total, error.totalUncertainty, true) : '…'}</td>
                <td>{frameMs === undefined ? '…' : formatMilliseconds(frameMs)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
