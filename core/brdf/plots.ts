/** The 2D plots of a BRDF that Disney's BRDF Explorer offers. */
import type { Vec3 } from '../geometry/vector';
import { degrees, radians } from '../numbers';
import { dotRgb, LUMINANCE, luminance, rgb } from '../optics/rgb';
import type { Axis, Plot, Point, Range, Series } from '../plot/plot';
import { fittedRange } from '../plot/ranges';
import type { BrdfView } from '../session/brdf-view';
import {
  type BrdfFunction,
  directionalAlbedos,
  halfDifferenceDirections,
  sanitizeBrdfValue,
  sphericalDirection,
} from './lobe';

const STEP = 0.25;
const ALBEDO_ANGLES = [0, 10, 20, 30, 40, 50, 55, 60, 65, 70, 74, 78, 81, 84, 86, 88, 89];
const GUIDE_COLOR = '#979da8';

const X_AXES: Record<Exclude<BrdfView['plot'], 'lobe' | 'slice' | 'polar'>, [label: string, range: Range]> = {
  view: ['θv, from the light’s side to the mirror’s', [-90, 90]],
  half: ['θh', [0, 90]],
  difference: ['θd', [0, 90]],
  albedo: ['Angle of incidence', [0, 90]],
};

/** The light and view directions for one angle on the x axis. The plots over θh and θd are at φd = 90°. */
function directionsAt(angle: number, { plot, theta, phi, heldAngle }: BrdfView): Vec3[] {
  if (plot !== 'half' && plot !== 'difference')
    return [sphericalDirection(radians(theta), radians(phi)), sphericalDirection(-angle, radians(phi))];
  const [thetaH, thetaD] = plot === 'half' ? [angle, radians(heldAngle)] : [radians(heldAngle), angle];
  return halfDifferenceDirections(thetaH, radians(phi), thetaD, Math.PI / 2);
}

/** The curve of the chosen plot: luminance against an angle in degrees. */
export async function brdfCurve(evaluate: BrdfFunction, view: BrdfView): Promise<Point[]> {
  if (view.plot === 'albedo') {
    const reflectances = await directionalAlbedos(
      evaluate,
      ALBEDO_ANGLES.map((theta) => sphericalDirection(radians(theta), radians(view.phi))),
    );
    return ALBEDO_ANGLES.map((x, k) => ({ x, y: luminance(reflectances[k]) }));
  }
  const from = view.plot === 'half' || view.plot === 'difference' ? 0 : STEP - 90;
  const angles = Array.from({ length: (90 - from) / STEP }, (_, k) => radians(from + STEP * k));
  const pairs = angles.map((angle) => directionsAt(angle, view));
  const values = await evaluate(pairs);
  return angles.map((angle, k) => ({
    x: degrees(angle),
    y:
      dotRgb(
        rgb((c) => sanitizeBrdfValue(values[4 * k + c])),
        LUMINANCE,
      ) * (view.timesCosine ? pairs[k][0][2] : 1),
  }));
}

/** The radius at which the polar plot and the 3D lobe draw a BRDF value. */
export function lobeRadius(value: number, logarithmic: boolean): number {
  return logarithmic ? Math.log10(1 + 10 * value) : value;
}

export function plottedQuantity({ timesCosine }: Pick<BrdfView, 'timesCosine'>): string {
  return timesCosine ? 'BRDF · cos θ' : 'BRDF';
}

/** Plots BRDF curves. `aspect` is the plot area's width over its height, which keeps a polar plot circular. */
export function brdfPlot(series: Series[], view: BrdfView, aspect: number): Plot {
  const { plot, logarithmic } = view;
  const name = plottedQuantity(view);
  if (plot === 'polar' || plot === 'lobe' || plot === 'slice') return polarPlot(series, view, aspect, name);
  const [label, range] = X_AXES[plot];
  const scale = logarithmic && plot !== 'albedo' ? 'log' : 'linear';
  const y = plot === 'albedo' ? { label: 'Albedo', unit: '' } : { label: name, unit: '1/sr' };
  return {
    x: { label, unit: '°', scale: 'linear', range },
    y: { ...y, scale, range: fittedRange(series, scale, range) },
    series,
  };
}

function polarPlot(curves: Series[], { theta, logarithmic }: BrdfView, aspect: number, name: string): Plot {
  const at = (angle: number, radius: number): Point => ({
    x: radius * Math.sin(radians(angle)),
    y: radius * Math.cos(radians(angle)),
  });
  const series = curves.map((curve) => ({
    ...curve,
    points: curve.points.map(({ x, y }) => at(x, lobeRadius(y, logarithmic))),
  }));
  const needed = series.flatMap(({ points }) =>
    points.map(({ x, y }) => Math.max(y, (2 * Math.abs(x)) / aspect)),
  );
  const height = 1.1 * needed.reduce((a, b) => Math.max(a, b), 0) || 1;
  const guides: Series = {
    name: 'Incident and mirror directions',
    color: GUIDE_COLOR,
    style: 'line',
    points: [at(-theta, aspect * height + height), at(0, 0), at(theta, aspect * height + height)],
  };
  const axis = (label: string, range: Range): Axis => ({
    label,
    unit: logarithmic ? '' : '1/sr',
    scale: 'linear',
    range,
  });
  return {
    x: axis('Along the surface; the light comes from the left', [
      (-aspect * height) / 2,
      (aspect * height) / 2,
    ]),
    y: axis(logarithmic ? `log₁₀(1 + 10 · ${name})` : name, [0, height]),
    series: [guides, ...series],
  };
}
