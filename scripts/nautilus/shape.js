// The nautilus as a signed distance field, in mm. It stands in the XY plane and faces +Z.

/** The thickness of each chamber's flat wall, from the smallest chamber to the largest. */
const STEPS = [4, 3, 2, 1.5, 1, 0.5];
/** The mouth is a wedge of this angle in radians, whose edge is this thick. */
const WEDGE = { angle: (8 * Math.PI) / 180, edge: 0.05 };

/** The rim is a logarithmic spiral: its radius at the mouth, and its growth in one turn. */
const [MOUTH_RADIUS, GROWTH] = [29.495, 2.75];
/** The direction of the mouth, from which the spiral winds inwards anticlockwise. */
const MOUTH_ANGLE = 0.12;
/** The turns inwards from the mouth at which the ribs meet the rim, from the largest chamber to the smallest. */
const RIBS = [0.075, 0.175, 0.28, 0.39, 0.505, 0.625, 0.765];
/** How far a rib bows back from its two ends, in turns. */
const BOW = 0.032;
const HUB = { radius: 8, cavity: { radius: 4.6, z: 5.6 } };
/** The plinth's two tiers. They make the object as high as it is long, so that it stands on a scene's floor. */
const TIERS = [
  { radius: 11.5, top: -16, bottom: -23 },
  { radius: 14.5, top: -21, bottom: -24.79 },
];
const [PLINTH_X, PLINTH_ROUNDING] = [-1, 1.2];

const rimRadius = (turns) => MOUTH_RADIUS * GROWTH ** -turns;
const tubeRadius = (turns) => Math.min(1.3 + 2.5 * Math.min(turns, 1) ** 1.5, 0.3 + 20 * turns);

function polar(turns, radius) {
  const angle = MOUTH_ANGLE + 2 * Math.PI * turns;
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

const along = (count, point) => Array.from({ length: count + 1 }, (_, k) => point(k / count));

const rimCurve = (from, to, count) =>
  along(count, (t) => from + t * (to - from)).map((turns) => [
    ...polar(turns, rimRadius(turns)),
    tubeRadius(turns),
  ]);

/** From the rim to the turn of the spiral inside it. */
const ribCurve = (turns, radius) =>
  along(64, (t) => [
    ...polar(turns + BOW * Math.sin(Math.PI * t ** 0.9), rimRadius(turns) * (1 - t + t / GROWTH)),
    radius,
  ]);

/** The distance in the plane to a curve of [x, y, radius] points, and the radius where its tube is nearest. */
function nearest(curve, x, y) {
  let [distance, radius] = [Infinity, 0];
  for (let k = 1; k < curve.length; k++) {
    const [a, b] = [curve[k - 1], curve[k]];
    const [ex, ey, px, py] = [b[0] - a[0], b[1] - a[1], x - a[0], y - a[1]];
    const t = Math.min(Math.max((px * ex + py * ey) / (ex * ex + ey * ey || 1), 0), 1);
    const d = Math.sqrt((px - t * ex) ** 2 + (py - t * ey) ** 2);
    if (d < distance) [distance, radius] = [d, a[2] + t * (b[2] - a[2])];
  }
  return { distance, radius };
}

/** The signed distance to a closed polygon, whose inside is found by the even-odd rule. */
function polygonDistance(polygon, x, y) {
  let isInside = false;
  for (let k = 1; k < polygon.length; k++) {
    const [a, b] = [polygon[k - 1], polygon[k]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
      isInside = !isInside;
  }
  return (isInside ? -1 : 1) * nearest(polygon, x, y).distance;
}

function chamber(outer, inner) {
  const corners = [...ribCurve(outer, 0).toReversed(), ...rimCurve(outer, inner, 24), ...ribCurve(inner, 0)];
  return [...corners, [0, 0, 0], corners[0]];
}

/** The distance to an upright cylinder with rounded edges. */
function tierDistance({ radius, top, bottom }, x, y, z) {
  const across = Math.sqrt((x - PLINTH_X) ** 2 + z * z) - radius + PLINTH_ROUNDING;
  const up = Math.max(y - top, bottom - y) + PLINTH_ROUNDING;
  const outside = Math.sqrt(Math.max(across, 0) ** 2 + Math.max(up, 0) ** 2);
  return Math.min(Math.max(across, up), 0) + outside - PLINTH_ROUNDING;
}

/** A union that is blended over `width`, by Quilez's quadratic smooth minimum. */
function blend(a, b, width) {
  const overlap = Math.max(width - Math.abs(a - b), 0) / width;
  return Math.min(a, b) - (overlap * overlap * width) / 4;
}

const thicknesses = STEPS.toReversed();
const TUBES = [
  rimCurve(0.001, 1.6, 600),
  ...RIBS.map((turns, k) => ribCurve(turns, Math.max(1.05, (thicknesses[k] ?? STEPS[0]) / 2 + 0.5))),
];
const WALLS = [
  ...thicknesses.map((thickness, k) => ({ thickness, outline: chamber(RIBS[k], RIBS[k + 1]) })),
  { thickness: STEPS[0], outline: chamber(RIBS.at(-1), 1.1) },
];
const WEDGE_OUTLINE = chamber(-0.06, RIBS[0]);

/** A point in the middle of each step, for measuring it. */
export const STEP_CENTRES = thicknesses
  .map((_, k) => (RIBS[k] + RIBS[k + 1]) / 2)
  .map((turns) => polar(turns + BOW, 0.68 * rimRadius(turns)))
  .toReversed();

/** The field along the line through (x, y), as a function of z. All that is costly depends on x and y alone. */
export function column(x, y) {
  const tubes = TUBES.map((curve) => nearest(curve, x, y));
  const walls = WALLS.map(({ outline }) => polygonDistance(outline, x, y) - 0.3);
  const wedgeOutline = polygonDistance(WEDGE_OUTLINE, x, y);
  const fromEdge = y * Math.cos(MOUTH_ANGLE) - x * Math.sin(MOUTH_ANGLE);
  const wedgeHalf = WEDGE.edge / 2 + fromEdge * Math.tan(WEDGE.angle / 2);
  return (z) => {
    let d = Infinity;
    for (const [k, wall] of walls.entries())
      d = Math.min(d, Math.max(wall, Math.abs(z) - WALLS[k].thickness / 2));
    let tube = Infinity;
    for (const { distance, radius } of tubes)
      tube = blend(tube, Math.sqrt(distance ** 2 + z * z) - radius, 0.9);
    d = blend(d, tube, 0.7);
    const wedge = Math.max(wedgeOutline - 0.1, -fromEdge, Math.abs(z) - wedgeHalf);
    d = blend(d, wedge, Math.min(Math.max(0.1 * fromEdge, 1e-6), 0.5));
    d = blend(d, Math.sqrt(x * x + y * y + z * z) - HUB.radius, 1.2);
    const [upper, lower] = TIERS.map((tier) => tierDistance(tier, x, y, z));
    d = blend(blend(d, upper, 3), lower, 0.8);
    return -blend(-d, Math.hypot(x, y, z - HUB.cavity.z) - HUB.cavity.radius, 1.5);
  };
}
