import type { CSSProperties, ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import type { Preset } from '../../../core/optics/material';
import { type Mark, positionOf } from '../../../core/sweep/heat-map';
import { presetMark } from '../../../core/sweep/marks';
import { MAP_GRID } from '../../../core/sweep/media';
import { choosePreset } from '../../store/session';

interface Props {
  presets: readonly Preset[];
  material: Mark[];
  onPoint: (description: string) => void;
}

function placeOf(mark: Mark): CSSProperties {
  const { x, y } = positionOf(MAP_GRID, mark);
  return { left: `${100 * x}%`, top: `${100 * (1 - y)}%` };
}

function describe({ label, albedo, g }: Mark): string {
  return `${label} · α′ ${formatNumber(albedo, 5)}, g ${formatNumber(g)}`;
}

/** The presets' dots are left out of the tab order, since Parameters lists them all. */
export function MapMarks({ presets, material, onPoint }: Props): ReactElement {
  return (
    <>
      {presets.map((preset, index) => {
        const mark = presetMark(preset);
        return (
          <button
            key={index}
            type="button"
            className="map-preset"
            tabIndex={-1}
            aria-label={preset.label}
            data-help={preset.label}
            style={placeOf(mark)}
            onPointerMove={() => onPoint(`${describe(mark)}, η ${preset.material.ior}`)}
            onClick={() => choosePreset(preset.material)}
          />
        );
      })}
      {material.map((mark) => (
        <span
          key={mark.label}
          className="map-material"
          role="img"
          aria-label={describe(mark)}
          style={{ ...placeOf(mark), background: mark.color }}
        />
      ))}
    </>
  );
}
