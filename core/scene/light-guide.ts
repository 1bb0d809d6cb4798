/**
 * Builds the grids of shaders/random-walk/light-guide.glsl from beams of unscattered light. Each cell records the
 * surface normals through which light reaches it.
 *
 * A cell is a GUIDE_PLANE and then its GUIDE_LOBEs; see core/gpu-layout/lighting.ts.
 */
import type { Bounds } from '../geometry/mesh';
import { dot, length, normalize, subtract, times, type Vec3 } from '../geometry/vector';
import { BEAM, GUIDE_LOBE, GUIDE_PLANE, UNORM_PAIR, UNORM_STEPS } from '../gpu-layout/lighting';
import { clamp } from '../numbers';
import { seededRandom } from '../random';

export const GUIDE_LOBES = 3;
export const CELL_FLOATS = GUIDE_PLANE.stride + GUIDE_LOBES * GUIDE_LOBE.stride;

/** The number of lobes that a cell can hold while beams are added. The brightest are kept. */
const SLOTS = 6;
/** A slot sums the fluence and, weighted by it, these vectors. */
const [NORMAL, MIRROR, ENTRY, SLOT_FLOATS] = [1, 4, 7, 10];
/** The angles by which a refracted and a reflected direction turn, per unit angle that the normal turns. */
const [REFRACTED_TURN, REFLECTED_TURN] = [0.35, 2];
/** Beams whose directions differ by less than this angle, in radians, share a lobe. */
const MERGE_ANGLE = 0.21;
/** A beam is followed until its transmittance falls below this. */
const MIN_TRANSMITTANCE = 2e-3;
/** The plane offset for a cell that only reflected light reaches. */
const FAR_PLANE = 1e9;

/** The four render targets of shaders/random-walk/beams.frag.glsl. */
export type Beams = Float32Array[];
const BEAM_POINTS = ['entry', 'firstEnd', 'secondEnd', 'thirdEnd'] as const;
const REFLECTANCES = ['firstReflectance', 'secondReflectance'] as const;

/** Builds a light guide of `side`³ cells. `sigmaT` is the lowest channel's extinction coefficient, per scene unit. */
export function lightGuide(beams: Beams, bounds: Bounds, side: number, sigmaT: number): Float32Array {
  const grid = new LobeGrid(bounds, side);
  const random = seededRandom(0);
  const step = Math.min(0.7 * grid.cellSize, 1.5 / sigmaT);
  const pointOf = (beam: number, name: (typeof BEAM_POINTS)[number]): Vec3 => [
    BEAM.read(beams, beam, name, 0),
    BEAM.read(beams, beam, name, 1),
    BEAM.read(beams, beam, name, 2),
  ];
  for (let beam = 0; beam < beams[0].length / 4; beam++) {
    const area = BEAM.read(beams, beam, 'area');
    if (!(area > 0)) continue;
    const [entry, normal] = [pointOf(beam, 'entry'), octDecode(BEAM.read(beams, beam, 'entryNormal'))];
    const inward = normalize(subtract(pointOf(beam, 'firstEnd'), entry));
    for (let segment = 0, transmittance = 1; segment < 3 && transmittance > MIN_TRANSMITTANCE; segment++) {
      const start = pointOf(beam, BEAM_POINTS[segment]);
      const offset = subtract(pointOf(beam, BEAM_POINTS[segment + 1]), start);
      const [span, direction] = [length(offset), normalize(offset)];
      // Any number of reflections turns this one beam as a single mirror would.
      const mirror = segment === 0 ? NO_MIRROR : normalize(subtract(direction, inward));
      const tMax = Math.min(span, Math.log(transmittance / MIN_TRANSMITTANCE) / sigmaT);
      for (let t = step * random(); t < tMax; t += step) {
        const fluence = (area * transmittance * Math.exp(-sigmaT * t) * step) / grid.cellVolume;
        grid.add(grid.cellNear(start, direction, t, random), fluence, normal, mirror, entry);
      }
      transmittance *=
        Math.exp(-sigmaT * span) *
        (segment < REFLECTANCES.length ? BEAM.read(beams, beam, REFLECTANCES[segment]) : 0);
    }
  }
  return grid.texels();
}

const NO_MIRROR: Vec3 = [0, 0, 0];

class LobeGrid {
  readonly cellSize: number;
  readonly cellVolume: number;
  private readonly cell: Vec3;
  private readonly slots: Float32Array;
  private readonly fluences: Float32Array;

  constructor(
    private readonly bounds: Bounds,
    private readonly side: number,
  ) {
    this.cell = times(subtract(bounds.max, bounds.min), 1 / side);
    this.cellVolume = this.cell[0] * this.cell[1] * this.cell[2];
    this.cellSize = (this.cell[0] + this.cell[1] + this.cell[2]) / 3;
    this.fluences = new Float32Array(side ** 3);
    this.slots = new Float32Array(SLOTS * SLOT_FLOATS * side ** 3);
  }

  /** The cell at a point of a ray, jittered by up to half a cell so that lobes reach neighbouring cells too. */
  cellNear(start: Vec3, direction: Vec3, t: number, random: () => number): number {
    let index = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const place = (start[axis] + t * direction[axis] - this.bounds.min[axis]) / this.cell[axis];
      index = index * this.side + clamp(Math.floor(place + random() - 0.5), 0, this.side - 1);
    }
    return index;
  }

  add(cell: number, fluence: number, normal: Vec3, mirror: Vec3, entry: Vec3): void {
    const { slots } = this;
    this.fluences[cell] += fluence;
    const first = SLOTS * SLOT_FLOATS * cell;
    let [nearest, nearestGap, faintest] = [-1, MERGE_ANGLE ** 2, first];
    for (let at = first; at < first + SLOTS * SLOT_FLOATS; at += SLOT_FLOATS) {
      if (slots[at] < slots[faintest]) faintest = at;
      if (slots[at] === 0) break;
      let gap = 0;
      for (let k = 0; k < 3; k++)
        gap +=
          (REFRACTED_TURN * (slots[at + NORMAL + k] / slots[at] - normal[k])) ** 2 +
          (REFLECTED_TURN * (slots[at + MIRROR + k] / slots[at] - mirror[k])) ** 2;
      if (gap < nearestGap) {
        nearest = at;
        nearestGap = gap;
      }
    }
    if (nearest < 0) {
      if (slots[faintest] >= fluence) return;
      nearest = faintest;
      slots.fill(0, nearest, nearest + SLOT_FLOATS);
    }
    slots[nearest] += fluence;
    for (let k = 0; k < 3; k++) {
      slots[nearest + NORMAL + k] += fluence * normal[k];
      slots[nearest + MIRROR + k] += fluence * mirror[k];
      slots[nearest + ENTRY + k] += fluence * entry[k];
    }
  }

  texels(): Float32Array {
    const { fluences, side } = this;
    const texels = new Float32Array(CELL_FLOATS * fluences.length);
    for (let cell = 0; cell < fluences.length; cell++) if (fluences[cell] > 0) this.write(cell, texels);
    // Beams are few, so a dark cell beside a lit one may have been missed.
    const strides = [1, -1, side, -side, side * side, -side * side];
    for (let cell = 0; cell < fluences.length; cell++) {
      if (fluences[cell] > 0) continue;
      let best = cell;
      for (const stride of strides) if (fluences[cell + stride] > fluences[best]) best = cell + stride;
      texels.copyWithin(CELL_FLOATS * cell, CELL_FLOATS * best, CELL_FLOATS * (best + 1));
    }
    return texels;
  }

  private write(cell: number, texels: Float32Array): void {
    const { slots } = this;
    const lobes = Array.from({ length: SLOTS }, (_, slot) => SLOT_FLOATS * (SLOTS * cell + slot))
      .filter((at) => slots[at] > 0)
      .toSorted((a, b) => slots[b] - slots[a])
      .slice(0, GUIDE_LOBES)
      .map((at) => {
        const [normal, mirror, entry] = [NORMAL, MIRROR, ENTRY].map((part) =>
          times([slots[at + part], slots[at + part + 1], slots[at + part + 2]], 1 / slots[at]),
        );
        return { fluence: slots[at], normal, mirror, entry, isDirect: length(mirror) === 0 };
      });
    const total = lobes.reduce((sum, { fluence }) => sum + fluence, 0);
    const varianceOf = (mean: Vec3): number => Math.max(1 - dot(mean, mean), 0);
    for (const [k, { fluence, normal, mirror, isDirect }] of lobes.entries()) {
      const spread =
        REFRACTED_TURN ** 2 * varianceOf(normal) + (isDirect ? 0 : REFLECTED_TURN ** 2 * varianceOf(mirror));
      const lobe = GUIDE_LOBE.pack({
        entryNormal: octEncode(normal),
        mirrorNormal: isDirect ? -1 : octEncode(mirror),
        weight: fluence / total,
        width: spread / 2,
      });
      texels.set(lobe, CELL_FLOATS * cell + GUIDE_PLANE.stride + GUIDE_LOBE.stride * k);
    }

    const direct = lobes.find(({ isDirect }) => isDirect);
    const normal = normalize(direct?.normal ?? [0, 0, 1]);
    // A curved surface comes nearer than its mean plane, and too many probes do less harm than too few.
    const sag = direct ? 0.25 * this.cellSize * Math.sqrt(varianceOf(direct.normal)) : 0;
    const offset = direct ? dot(normal, direct.entry) - sag : FAR_PLANE;
    const others = Math.max(this.fluences[cell] - (direct?.fluence ?? 0), 0);
    texels.set(GUIDE_PLANE.pack({ scaledNormal: times(normal, 1 + others), offset }), CELL_FLOATS * cell);
  }
}

const HALF_STEPS = UNORM_STEPS / 2;

/** Octahedral encoding, which matches packUnorm2x12(octEncode()) in shaders/common/packing.glsl. */
function octEncode([x, y, z]: Vec3): number {
  const sum = Math.abs(x) + Math.abs(y) + Math.abs(z) || 1;
  const [u, v] = z < 0 ? octWrap(x / sum, y / sum) : [x / sum, y / sum];
  return UNORM_PAIR.pack({ x: Math.round(HALF_STEPS * (u + 1)), y: Math.round(HALF_STEPS * (v + 1)) });
}

function octDecode(packed: number): Vec3 {
  const steps = UNORM_PAIR.unpack(packed);
  const [u, v] = [steps.x / HALF_STEPS - 1, steps.y / HALF_STEPS - 1];
  const z = 1 - Math.abs(u) - Math.abs(v);
  const [x, y] = z < 0 ? octWrap(u, v) : [u, v];
  return normalize([x, y, z]);
}

function octWrap(u: number, v: number): [number, number] {
  return [(1 - Math.abs(v)) * (u < 0 ? -1 : 1), (1 - Math.abs(u)) * (v < 0 ? -1 : 1)];
}
