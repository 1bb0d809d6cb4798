import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { clamp, formatNumber } from '../../../core/numbers';
import type { Material } from '../../../core/optics/material';
import { toHex } from '../../../core/optics/rgb';
import { glowAt, lookOf } from '../../../core/optics/swatch';

/** The strip reaches this many of the longest mean free path, within these depths in mm. */
const [REACH, MIN_DEPTH, MAX_DEPTH] = [3, 1e-3, 1000];
const STOPS = 24;

/** A material's colour, and a strip of the light that is left at each depth below its surface. */
export function MaterialSample({ material }: { material: Material }): ReactElement {
  const { reflectance, dmfp } = lookOf(material);
  const axis = scaleLinear([0, clamp(REACH * Math.max(...dmfp), MIN_DEPTH, MAX_DEPTH)], [0, 100]).nice(4);
  const [, depth] = axis.domain();
  // The stops crowd towards the surface, where the shortest-lived channel fades.
  const stops = Array.from({ length: STOPS + 1 }, (_, k) => depth * (k / STOPS) ** 2).map(
    (each) => `${toHex(glowAt(material, each))} ${axis(each)}%`,
  );
  // The last label has the unit, and needs the room of its neighbour.
  const ticks = [...axis.ticks(4).filter((tick) => axis(tick) <= 70), depth];
  const depths = `${dmfp.map((each) => (Number.isFinite(each) ? formatNumber(each, 2) : '∞')).join(', ')} mm`;
  return (
    <div className="material-sample">
      <span
        className="sample-color"
        role="img"
        aria-label={`Colour ${toHex(reflectance)}`}
        data-help={`The colour of a thick sample: its total reflectance is ${reflectance.map((each) => formatNumber(each, 2)).join(', ')}`}
        style={{ background: toHex(reflectance) }}
      />
      <div className="sample-caption" data-help="The diffuse mean free path of red, green and blue">
        <span>Depth of glow</span>
        <span role="status" aria-label="Depth of glow" aria-live="off">
          {depths}
        </span>
      </div>
      <span className="sample-glow" style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      <div className="sample-axis" aria-hidden>
        {ticks.map((tick) => (
          <span key={tick} style={{ left: `${axis(tick)}%`, translate: `${-axis(tick)}%` }}>
            {formatNumber(tick)}
            {tick === depth && ' mm'}
          </span>
        ))}
      </div>
    </div>
  );
}
