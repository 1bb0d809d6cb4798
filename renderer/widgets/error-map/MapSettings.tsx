import type { ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import { selectedEntry } from '../../../core/session/session';
import { MEASURE_NAMES, type MapModel } from '../../../core/sweep/heat-map';
import { describeNoise, formatPercent, summaryOf } from '../../../core/sweep/sweep';
import { Section } from '../../controls/Section';
import { editedMaterial, editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { Tuner } from '../entries/Tuner';
import { SettingField, SettingFields } from '../SettingField';

export function MapSettings({ models }: { models: MapModel[] }): ReactElement {
  const { ior, measure, mode } = useSession((session) => session.errorMap);
  const entry = useSession(selectedEntry);
  const materialIor = useSession((session) => editedMaterial(session).ior);
  const known = models.at(0)?.cells.flatMap((cell) => cell ?? []) ?? [];
  const rows = models
    .map((model) => ({
      ...model,
      ...summaryOf(
        model.cells.flatMap((cell) => cell ?? []),
        measure,
      ),
    }))
    .toSorted((a, b) => a.mean - b.mean || 0);
  return (
    <div className="panel side-panel">
      <Section title="Map">
        <SettingField of="errorMap.ior" />
        {materialIor !== ior && (
          <button
            type="button"
            className="text-button"
            onClick={() => editGroup('errorMap', { ior: materialIor })}
          >
            Use the material's η, {formatNumber(materialIor)}
          </button>
        )}
        <SettingFields of={['errorMap.showsValues', 'errorMap.showsPresets']} />
      </Section>
      <Section title={`Over the map: ${MEASURE_NAMES[measure]}`}>
        <table className="fit" aria-label="Errors over the map">
          <thead>
            <tr>
              <th>Model</th>
              <th data-help="The mean of the errors' magnitudes">Mean</th>
              <th>Worst</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ name, color, mean, worst }, index) => (
              <tr key={index}>
                <th scope="row">
                  <span className="dot" style={{ background: color }} />
                  {name}
                </th>
                <td>{formatPercent(mean)}</td>
                <td>{formatPercent(worst, measure === 'total')}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {known.length > 0 && (
          <p className="hint">
            {known.length < models[0].cells.length &&
              `From ${known.length} of ${models[0].cells.length} media so far. `}
            {measure === 'profile' && describeNoise(known)}
          </p>
        )}
      </Section>
      {mode === 'selected' && <Tuner entry={entry} initialTarget="map" />}
    </div>
  );
}
