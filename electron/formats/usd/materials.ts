/** The maps of UsdPreviewSurface networks, and of MaterialX surfaces that are wired straight to images. */
import { MathUtils } from 'three';
import type { FileMap, FileMaterial } from '../../../core/maps/file-material';
import type { MapRole, UvTransform, Wrap } from '../../../core/maps/map';
import type { Rgb } from '../../../core/optics/rgb';
import { withVDown } from '../meshes/file-maps';
import type { LayerFiles } from './files';
import type { Prim } from './prim';

export interface UsdMaterial extends FileMaterial {
  /** The primvars that it reads as texture coordinates, and as its colour. */
  uvSet?: string;
  colorSet?: string;
}

/** A shader's output, or an input that has a value. */
interface Source {
  prim: Prim;
  property: string;
}

const INPUTS = {
  color: ['diffuseColor', 'base_color'],
  normal: ['normal', 'geometry_normal'],
  roughness: ['roughness', 'specular_roughness'],
};
const WRAPS: Partial<Record<string, Wrap>> = { clamp: 'clamp', black: 'clamp', mirror: 'mirror' };
const MAX_CONNECTIONS = 32;

export class Materials {
  private readonly materials = new Map<Prim | string, UsdMaterial>();

  constructor(private readonly files: LayerFiles) {}

  /** A prim has the nearest binding of its lineage, unless one further up is marked as stronger. */
  boundTo(prim: Prim): UsdMaterial | undefined {
    const bindings = ['material:binding:full', 'material:binding', 'material:binding:preview'].flatMap(
      (name) =>
        prim.lineage.flatMap((each, height) => {
          const material = each.targets(name).at(0)?.prim;
          const isStronger = each.field('bindMaterialAs', name) === 'strongerThanDescendants';
          return material ? [{ material, rank: isStronger ? -height : height }] : [];
        }),
    );
    const materials = bindings.toSorted((a, b) => a.rank - b.rank).map(({ material }) => this.of(material));
    return materials.find(({ maps, colorSet }) => maps.color ?? colorSet) ?? materials.at(0);
  }

  /** The material of a prim that has only a display colour. */
  plain(factor: Rgb): UsdMaterial {
    const material = this.materials.get(factor.join()) ?? { name: '', maps: { color: { factor } } };
    this.materials.set(factor.join(), material);
    return material;
  }

  private of(prim: Prim): UsdMaterial {
    const material = this.materials.get(prim) ?? this.read(prim);
    this.materials.set(prim, material);
    return material;
  }

  private read(prim: Prim): UsdMaterial {
    const material: UsdMaterial = { name: prim.name, maps: {} };
    const surface = ['outputs:surface', 'outputs:mtlx:surface']
      .map((output) => sourceOf(prim, output).prim)
      .find(({ type }) => type === 'Shader');
    if (!surface) return material;

    for (const role of ['color', 'normal', 'roughness'] as const) {
      const name = INPUTS[role].find((each) => surface.properties.includes(`inputs:${each}`));
      if (name === undefined) continue;
      let source = sourceOf(surface, `inputs:${name}`);
      if (idOf(source.prim).startsWith('ND_normalmap')) source = sourceOf(source.prim, 'inputs:in');
      const map = source.property.startsWith('outputs:') ? this.mapOf(source, role) : undefined;
      if (map) {
        material.maps[role] = map;
        material.uvSet ??= coordinatesOf(source.prim).uvSet;
      } else if (role === 'color') {
        const color = source.prim.numbers(source.property);
        if (color?.length === 3) material.maps.color = { factor: [color[0], color[1], color[2]] };
        else material.colorSet = primvarReadBy(source.prim);
      }
    }
    return material;
  }

  private mapOf({ prim: texture, property: output }: Source, role: MapRole): FileMap | undefined {
    const { prim, property } = sourceOf(texture, 'inputs:file');
    const file = prim.attribute(property);
    if (!file?.value || typeof file.value !== 'string') return undefined;
    const channel = Math.max(['r', 'g', 'b', 'a'].indexOf(output.slice('outputs:'.length)), 0);
    const scale = numbersAt(texture, 'scale') ?? [1, 1, 1, 1];
    // A normal map's scale includes the 2 that takes its texels from 0…1 to −1…1.
    const range = role === 'normal' && numbersAt(texture, 'bias')?.[0] ? 2 : 1;
    const factor: Rgb =
      role === 'roughness'
        ? [scale[channel], scale[channel], scale[channel]]
        : [scale[0] / range, scale[1] / range, role === 'normal' ? 1 : scale[2]];
    const wrap = (name: string): Wrap => WRAPS[textAt(texture, name) ?? ''] ?? 'repeat';
    return {
      image: this.files.imageAt(file.layer, file.value),
      channel: role === 'roughness' ? channel : undefined,
      wraps: [wrap('wrapS'), wrap('wrapT')],
      transform: coordinatesOf(texture).transform,
      factor: factor.every(Number.isFinite) ? factor : undefined,
    };
  }
}

/** Follows a property's connections, through the interfaces of materials and node graphs. */
function sourceOf(prim: Prim, property: string, depth = 0): Source {
  const target = depth < MAX_CONNECTIONS ? prim.targets(property).at(0) : undefined;
  if (!target?.property) return { prim, property };
  const source = sourceOf(target.prim, target.property, depth + 1);
  const isUnset = source.property.startsWith('inputs:') && !source.prim.attribute(source.property);
  return isUnset ? { prim, property } : source;
}

function numbersAt(shader: Prim, input: string): ArrayLike<number> | undefined {
  const { prim, property } = sourceOf(shader, `inputs:${input}`);
  return prim.numbers(property);
}

function textAt(shader: Prim, input: string): string | undefined {
  const { prim, property } = sourceOf(shader, `inputs:${input}`);
  return prim.text(property);
}

function idOf(shader: Prim): string {
  return shader.text('info:id') ?? '';
}

function primvarReadBy(shader: Prim): string | undefined {
  return textAt(shader, 'varname') ?? textAt(shader, 'geomprop');
}

/** UsdTransform2d scales, then turns anticlockwise, then moves. */
function coordinatesOf(texture: Prim): { uvSet?: string; transform?: UvTransform } {
  const { prim } = sourceOf(texture, 'inputs:st');
  if (!idOf(prim).includes('UsdTransform2d')) return { uvSet: primvarReadBy(prim) };
  const [scale, shift] = [numbersAt(prim, 'scale') ?? [1, 1], numbersAt(prim, 'translation') ?? [0, 0]];
  const angle = MathUtils.degToRad(numbersAt(prim, 'rotation')?.[0] ?? 0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    uvSet: primvarReadBy(sourceOf(prim, 'inputs:in').prim),
    transform: withVDown([
      cos * scale[0],
      -sin * scale[1],
      shift[0],
      sin * scale[0],
      cos * scale[1],
      shift[1],
    ]),
  };
}
