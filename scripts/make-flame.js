// Writes models/flame.obj: a twisted body that tapers to a tip, with seven fins that thin out towards
// their edges. Its thickness runs from about a third of its height to a hundredth, so that every
// material has a part that is visibly translucent and a part that is not.
import { writeFileSync } from 'node:fs';

const FINS = 7;
const AROUND = 22 * FINS;
const ALONG = 110;

const smoothstep = (from, to, value) => {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
};

/** A point on the surface. `along` runs from the foot (0) to the tip (1), and `around` counts fins. */
function surface(along, around) {
  // Steps shrink towards the foot, where the outline turns fastest.
  const height = (1 - Math.cos((along * Math.PI) / 2)) * 0.6 + 0.4 * smoothstep(0, 1, along) ** 1.2;
  const outline = Math.sqrt(height) * (1 - height) ** 1.15 * (1 + 0.25 * smoothstep(0.5, 1, height));
  const finShare = 0.62 * smoothstep(-0.02, 0.3, height) * (1 - 0.55 * smoothstep(0.6, 1, height));

  // Near a fin's edge the radius changes quickly and the angle slowly, which makes it thin.
  const phase = 2 * Math.PI * around;
  const radius = 0.98 * outline * (1 - (finShare * (1 - Math.cos(phase))) / 2);
  const pinch = 0.86 * Math.min(finShare / 0.5, 1);
  const sweep = 0.9 * radius;
  const angle =
    (phase - pinch * Math.sin(phase) * (0.75 + 0.25 * Math.cos(phase))) / FINS + 2.6 * height + sweep;
  const sway = 0.05 * Math.sin(2 * Math.PI * height) * smoothstep(0.1, 0.8, height);
  return [radius * Math.cos(angle) + sway, height, -radius * Math.sin(angle)];
}

const vertices = [surface(0, 0), surface(1, 0)];
for (let ring = 1; ring < ALONG; ring++) {
  for (let step = 0; step < AROUND; step++) vertices.push(surface(ring / ALONG, (step * FINS) / AROUND));
}

/** A vertex's index, counted from 1 as in OBJ. The foot and the tip are one vertex each. */
function vertexAt(ring, step) {
  if (ring === 0 || ring === ALONG) return ring === 0 ? 1 : 2;
  return 3 + (ring - 1) * AROUND + (step % AROUND);
}

const lines = ['# The flame, written by scripts/make-flame.js'];
for (const vertex of vertices)
  lines.push(`v ${vertex.map((value) => Number((100 * value).toFixed(3))).join(' ')}`);
for (let ring = 0; ring < ALONG; ring++) {
  for (let step = 0; step < AROUND; step++) {
    const corners = [
      vertexAt(ring, step),
      vertexAt(ring, step + 1),
      vertexAt(ring + 1, step + 1),
      vertexAt(ring + 1, step),
    ];
    lines.push(`f ${[...new Set(corners)].join(' ')}`);
  }
}
writeFileSync(new URL('../models/flame.obj', import.meta.url), `${lines.join('\n')}\n`);
