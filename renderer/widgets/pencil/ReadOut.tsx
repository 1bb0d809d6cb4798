import type { ReactElement } from 'react';
import { formatValue, type Plot, type Point, projection } from '../../../core/plot/plot';

/** A point counts as under the cursor within this fraction of the x axis. */
const SNAP_DISTANCE = 0.04;

/** The values under the cursor, which lies at `fraction` of the x axis. */
export function ReadOut({ plot, fraction }: { plot: Plot; fraction: number }): ReactElement {
  const project = projection(plot.x);
  const nearest = (points: Point[], to: number): Point | undefined => {
    const gap = ({ x }: Point): number => Math.abs(project(x) - to);
    return points.reduce<Point | undefined>(
      (best, point) => (gap(point) < (best ? gap(best) : SNAP_DISTANCE) ? point : best),
      undefined,
    );
  };
  // The cursor snaps to a radial bin, so that the values are those of the radius shown.
  const x =
    nearest(plot.series.find(({ style }) => style !== 'dots')?.points ?? [], fraction)?.x ??
    project.invert(fraction);
  const at = project(x);
  return (
    <>
      <div className="plot-cursor" style={{ left: `${100 * at}%` }} />
      <table
        className="read-out"
        style={at < 0.5 ? { left: `${100 * at + 2}%` } : { right: `${102 - 100 * at}%` }}
      >
        <thead>
          <tr>
            <th>
              {formatValue(x)} {plot.x.unit}
            </th>
            <th>{plot.y.unit}</th>
          </tr>
        </thead>
        <tbody>
          {plot.series.map(({ name, color, points }, index) => {
            const point = nearest(points, at);
            return (
              <tr key={index}>
                <td>
                  <span className="dot" style={{ background: color }} />
                  {name}
                  {point && point.x !== x && ` at ${formatValue(point.x)}`}
                </td>
                <td>
                  {formatValue(point?.y ?? NaN, 3)}
                  {point?.error ? ` ± ${formatValue(point.error, 1)}` : ''}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </>
  );
}
