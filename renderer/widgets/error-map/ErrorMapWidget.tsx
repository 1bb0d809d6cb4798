import { type ReactElement, useContext, useState } from 'react';
import { PRESETS } from '../../../core/optics/material';
import {
  bestModelMapOf,
  errorMapOf,
  type HeatMap,
  type MapModel,
  markedRows,
} from '../../../core/sweep/heat-map';
import { heatMapsToSvg } from '../../../core/sweep/heat-map-svg';
import { materialMarks, presetMark } from '../../../core/sweep/marks';
import { MAP_GRID, materialOfMedium } from '../../../core/sweep/media';
import { sweepToCsv } from '../../../core/sweep/sweep';
import { stillOfSvg } from '../../pipelines/still';
import { saveFile } from '../../store/files';
import { attempt } from '../../store/notices';
import { editedMaterial, setMaterial } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { FigureExports } from '../FigureExports';
import { SettingButtons } from '../SettingField';
import { SettingsButton } from '../SettingsButton';
import { WidgetContext } from '../widget-context';
import { MapCells } from './MapCells';
import { MapLegend } from './MapLegend';
import { MapMarks } from './MapMarks';
import { MapProgress } from './MapProgress';
import { MapSettings } from './MapSettings';
import { useMapModels } from './use-map-models';

const EMPTY_MESSAGES = {
  selected: 'Select a .bssrdf model under Models to see where it fails.',
  best: 'Enable some .bssrdf models under Models to see where each is best.',
};

function csvOf(models: MapModel[]): string {
  return sweepToCsv(models.map(({ name, cells }) => [name, cells.flatMap((cell) => cell ?? [])]));
}

export function ErrorMapWidget(): ReactElement {
  const { showsSettings } = useContext(WidgetContext);
  const [pointed, setPointed] = useState<string>();
  const { mode, measure, showsValues, showsPresets } = useSession((session) => session.errorMap);
  const material = materialMarks(useSession(editedMaterial));
  const ownPresets = useStore((state) => state.presets);
  const evaluated = useMapModels();
  const { ior = 1, models = [], problems = [] } = evaluated ?? {};

  const presets = showsPresets ? [...PRESETS, ...ownPresets] : [];
  const marks = [...presets.map(presetMark), ...material];
  const map =
    models.length === 0
      ? undefined
      : mode === 'best'
        ? bestModelMapOf(MAP_GRID, models, measure, ior)
        : errorMapOf(MAP_GRID, models[0], measure, ior);
  const svgOf = (shown: HeatMap): string => heatMapsToSvg([[shown]], { marks, showsValues });

  return (
    <div className="widget">
      <div className="toolbar">
        <SettingButtons of="errorMap.mode" />
        <SettingButtons of="errorMap.measure" />
        <span className="spacer" />
        <FigureExports
          onExport={
            map &&
            ((format) =>
              attempt(saveFile(`error-map.${format}`, format === 'csv' ? csvOf(models) : svgOf(map))))
          }
        />
        <ExportButton
          view={() =>
            map && { name: 'Error map', size: { width: 1840, height: 1020 }, still: stillOfSvg(svgOf(map)) }
          }
        />
        <SettingsButton label="Map settings" />
      </div>
      <div className="widget-body">
        <div className="error-map">
          {map ? (
            <>
              <h2>{map.title}</h2>
              <MapCells
                {...{ map, ior, showsValues }}
                markedRows={markedRows(map, marks)}
                onChoose={(medium) => setMaterial(materialOfMedium(medium))}
                onPoint={setPointed}
              >
                <MapMarks presets={presets} material={material} onPoint={setPointed} />
              </MapCells>
              <MapLegend legend={map.legend} material={material} showsPresets={showsPresets} />
            </>
          ) : (
            <p className="map-message">{evaluated && problems.length === 0 && EMPTY_MESSAGES[mode]}</p>
          )}
          {problems.map((problem) => (
            <p key={problem} className="hint warning" role="alert">
              {problem}
            </p>
          ))}
        </div>
        {showsSettings && <MapSettings models={models} />}
      </div>
      <div className="status-bar">
        <span className="status-text">{pointed ?? 'Click a cell or a preset to make it the material'}</span>
        <MapProgress />
      </div>
    </div>
  );
}
