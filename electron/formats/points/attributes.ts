/** Every particle format names its attributes. This picks out those that a cloud needs. */
import { InputError } from '../../../core/errors';
import { MAX_POINTS } from '../../../core/geometry/cloud/cloud';
import { MAX_VERTICES, requireAtMost } from '../../../core/limits';
import { countOf } from '../../../core/numbers';
import type { GeometryContent } from '../content';

const ROLES = [
  { role: 'position', size: 3, names: /^(p|position|worldposition)$/i },
  { role: 'normal', size: 3, names: /^(n|normal|normalpp)$/i },
  { role: 'area', size: 1, names: /^_?area$/i },
  { role: 'radius', size: 1, names: /^(radius|radiuspp|pscale)$/i },
  { role: 'color', size: 3, names: /^(cd|cs|colou?r|rgb|rgbpp)$/i },
] as const;

type Role = (typeof ROLES)[number]['role'];

export class PointAttributes {
  private readonly values: Partial<Record<Role, Float64Array>> = {};

  /** The count must already have been checked against the size of the file. */
  constructor(
    readonly count: number,
    mayBeMesh = false,
  ) {
    if (!Number.isInteger(count) || count < 1) throw new InputError('it has no points');
    if (mayBeMesh) requireAtMost(count, MAX_VERTICES, 'vertices');
    else requireAtMost(count, MAX_POINTS, 'points');
  }

  /** The array to fill with this attribute, or undefined for one that is not needed. */
  slotFor(name: string, size: number): Float64Array | undefined {
    const role = ROLES.find((each) => each.size === size && each.names.test(name))?.role;
    return role && !this.values[role] ? (this.values[role] = new Float64Array(size * this.count)) : undefined;
  }

  get positions(): Float64Array {
    const { position } = this.values;
    if (!position) throw new InputError('its points have no position attribute');
    return position;
  }

  get normals(): Float32Array | undefined {
    return this.values.normal && Float32Array.from(this.values.normal);
  }

  content(warnings: string[] = []): GeometryContent {
    requireAtMost(this.count, MAX_POINTS, 'points');
    const { positions } = this;
    const isFinite = (point: number): boolean =>
      Number.isFinite(positions[3 * point] + positions[3 * point + 1] + positions[3 * point + 2]);
    // A depth camera writes NaN where it saw nothing.
    const kept = (values: Float64Array | undefined, size: number): Float64Array | undefined =>
      values?.filter((_, at) => isFinite(Math.floor(at / size)));
    const [finite = positions, normals] = [kept(positions, 3), kept(this.values.normal, 3)];
    const colors = kept(this.values.color, 3)?.map((value) =>
      Number.isFinite(value) ? Math.max(value, 0) : 1,
    );
    const lost = this.count - finite.length / 3;
    if (lost === this.count) throw new InputError('none of its points has a finite position');
    const areas = kept(this.values.area ?? this.values.radius?.map((radius) => Math.PI * radius * radius), 1);
    const hasAreas = areas?.every((area) => area >= 0 && area < Infinity) && areas.some((area) => area > 0);
    return {
      kind: 'points',
      cloud: {
        positions: finite,
        normals: normals && Float32Array.from(normals),
        areas: hasAreas ? areas : undefined,
        colors: colors && Float32Array.from(colors),
      },
      warnings: [
        ...warnings,
        ...(lost > 0 ? [`left out ${countOf(lost, 'point')} with no finite position`] : []),
        ...(!hasAreas && areas?.some((area) => area !== 0)
          ? ['some of its areas are negative or not finite, so all are estimated']
          : []),
      ],
    };
  }
}
