import { type ReactElement, useMemo, useState } from 'react';
import { channelWeightsOf, type PencilInput } from '../../../core/plot/pencil-plot';
import { formatValue } from '../../../core/plot/plot';
import { score } from '../../../core/profiles/ranking';
import { formatPercent } from '../../../core/sweep/sweep';
import { useSession } from '../../store/state';

const COLUMNS = {
  totalError: {
    title: 'Error of total',
    help: 'The relative error of the total, against the reference. Click to rank by it.',
  },
  profileError: {
    title: 'Profile error',
    help: '∫|Rd − reference| over ∫reference: the light that is missing, extra or misplaced. Click to rank by it.',
  },
};

type Column = keyof typeof COLUMNS;

/** The legend, with the models ranked by how far they are from the reference. */
export function Ranking({ input: { curves, reference, options } }: { input: PencilInput }): ReactElement {
  const [column, setColumn] = useState<Column>('profileError');
  const isOblique = useSession((session) => session.reference.theta !== 0);
  const rows = useMemo(() => {
    const weights = channelWeightsOf(options);
    return curves.map((curve) => {
      const { estimator, measured } = curve;
      const unranked = {
        total: measured?.total ?? estimator(weights).value,
        totalError: NaN,
        profileError: NaN,
      };
      return {
        ...curve,
        ...(reference ? score(estimator, reference.estimator, weights, isOblique, measured) : unranked),
      };
    });
  }, [curves, reference, options, isOblique]);
  const truth = reference?.estimator(channelWeightsOf(options));
  const classOf = (key: Column): string => (key === column ? '' : 'secondary');

  return (
    <div className="ranking">
      <table aria-label="Ranking">
        <thead>
          <tr>
            <th>Model</th>
            <th className="secondary">Total {options.side}</th>
            {(Object.keys(COLUMNS) as Column[]).map((key) => (
              <th key={key} className={classOf(key)} aria-sort={key === column ? 'ascending' : undefined}>
                <button type="button" data-help={COLUMNS[key].help} onClick={() => setColumn(key)}>
                  {COLUMNS[key].title}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {reference && truth && (
            <tr>
              <Name {...reference} />
              <td className="secondary">{formatValue(truth.value)}</td>
              <td className={`muted ${classOf('totalError')}`}>
                ± {formatValue((100 * truth.error) / truth.value, 1)}%
              </td>
              <td className={classOf('profileError')} />
            </tr>
          )}
          {rows
            .toSorted((a, b) => Math.abs(a[column]) - Math.abs(b[column]) || 0)
            .map((row, index) => (
              <tr key={index}>
                <Name {...row} />
                <td className="secondary">{formatValue(row.total)}</td>
                <td className={classOf('totalError')}>{formatPercent(row.totalError, true)}</td>
                <td className={classOf('profileError')}>{formatPercent(row.profileError)}</td>
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}

export function Name({ name, color }: { name: string; color: string }): ReactElement {
  return (
    <th scope="row" data-help={name}>
      <span className="dot" style={{ background: color }} />
      {name}
    </th>
  );
}
