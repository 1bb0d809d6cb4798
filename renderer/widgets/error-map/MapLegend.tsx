import type { ReactElement } from 'react';
import { countOf } from '../../../core/numbers';
import type { Legend, Mark } from '../../../core/sweep/heat-map';

interface Props {
  legend: Legend;
  material: Mark[];
  showsPresets: boolean;
}

export function MapLegend({ legend, material, showsPresets }: Props): ReactElement {
  return (
    <div className="map-legend">
      {legend.kind === 'scale' ? (
        <div className="map-scale" role="img" aria-label={legend.label}>
          <div style={{ background: `linear-gradient(to right, ${legend.colors.join()})` }} />
          {legend.ticks.map(({ at, text }) => (
            <span key={text} style={{ left: `${100 * at}%` }}>
              {text}%
            </span>
          ))}
        </div>
      ) : (
        legend.models.map(({ name, color, wins }, index) => (
          <span key={index}>
            <span className="dot" style={{ background: color }} />
            {name} <span className="muted">{countOf(wins, 'cell')}</span>
          </span>
        ))
      )}
      <span className="spacer" />
      <span className="muted">
        {material.map(({ label, color }) => (
          <span key={label} className="map-material" style={{ background: color }} />
        ))}
        The material
      </span>
      {showsPresets && (
        <span className="muted">
          <span className="map-preset" />
          Presets
        </span>
      )}
    </div>
  );
}
