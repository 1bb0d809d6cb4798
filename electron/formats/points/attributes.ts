/** Every particle format names its attributes. This picks out those that a cloud needs. */
import { InputError } from '../../../core/errors';
import { MAX_POINTS } from '../../../core/geometry/cloud/cloud';
import { countOf, formatCount } from '../../../core/numbers';
import type { GeometryContent } from '../content';

const ROLES = [
  { role: 'position', size: 3, names: /^(p|position|worldposition)$/i },
  { role: 'normal', size: 3, names: /^(n|normal|normalpp)$/i },
  { role: 'area', size: 1, names: /^_?area$/i },
  { role: 'radius', size: 1, names: /^(radius|radiuspp|pscale)$/i },
] as const;

type Role = (typeof ROLES)[number]['role'];

export class PointAttributes {
  private readonly values: Partial<Record<Role, Float64Array>> = {};

  /** The count must already have been checked against the size of the file. */
  constructor(readonly count: number) {
    if (!Number.isInteger(count) || count < 1) throw new InputError('it has no points');
  }

  /** The array to fill with this attribute, or undefined for one that is not needed. */
  slotFor(name: string, size: number): Float64Array | undefined {
    const role = ROLES.find((each) => each.size === size && each.names.test(name))?.role;
    return role && !this.values[role] ? (this.values[role] = new Float64Array(size * this.count)) : undefined;
  }

  get positions(): Float64Array {
    const { position } = this.values;
    if (!position) throw new InputError('its points have no position attribute');
    const faulty = position.findIndex((value) => !Number.isFinite(value));
    if (faulty >= 0) throw new InputError(`point ${Math.floor(faulty / 3) + 1} has no finite position`);
    return position;
  }

  get normals(): Float32Array | undefined {
    return this.values.normal && Float32Array.from(this.values.normal);
  }

  content(warnings: string[] = []): GeometryContent {
    if (this.count > MAX_POINTS)
      throw new InputError(
        `it has ${countOf(this.count, 'point')}, over the limit of ${formatCount(MAX_POINTS)}`,
      );
    const areas = this.values.area ?? this.values.radius?.map((radius) => Math.PI * radius * radius);
    const hasAreas = areas?.every((area) => area >= 0 && area < Infinity) && areas.some((area) => area > 0);
    return {
      kind: 'points',
      cloud: { positions: this.positions, normals: this.normals, areas: hasAreas ? areas : undefined },
      warnings,
    };
  }
}
