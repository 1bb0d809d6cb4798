/** A prim of a composed stage. Each of its values comes from the strongest layer that has an opinion on it. */
import type { Layer, LayerStack } from './files';
import { composedList, type Spec } from './layer';

/** A place in a layer stack that contributes to a prim. */
export interface Site {
  stack: LayerStack;
  path: string;
  /** Translates a path that this stack's layers write into one of the stage. */
  toStage(path: string): string;
  /** The targets of the arcs that led here, which must not repeat. */
  arcs: string[];
}

export interface Opinion {
  spec: Spec;
  layer: Layer;
  site: Site;
}

export function opinionsAt(sites: Site[], suffix = ''): Opinion[] {
  return sites.flatMap((site) =>
    site.stack.flatMap((layer) => {
      const spec = layer.specs.get(site.path + suffix);
      return spec ? [{ spec, layer, site }] : [];
    }),
  );
}

export class Prim {
  readonly children = new Map<string, Prim>();
  readonly opinions: Opinion[];

  constructor(
    readonly name: string,
    readonly sites: Site[],
    readonly parent?: Prim,
  ) {
    this.opinions = opinionsAt(sites);
  }

  get type(): string {
    return this.opinions.find(({ spec }) => spec.typeName)?.spec.typeName ?? '';
  }

  get properties(): string[] {
    return [...new Set(this.opinions.flatMap(({ spec }) => spec.properties ?? []))];
  }

  /** This prim, its parent, and so on. */
  get lineage(): Prim[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** Metadata of a property, or without one, of the prim. */
  field<Key extends keyof Spec>(key: Key, property?: string): Spec[Key] | undefined {
    const opinions = property ? opinionsAt(this.sites, `.${property}`) : this.opinions;
    return opinions.find(({ spec }) => spec[key] !== undefined)?.spec[key];
  }

  /** An attribute's value at the earliest time, and the layer that gives it. */
  attribute(name: string): { value: unknown; layer: Layer } | undefined {
    for (const { spec, layer } of opinionsAt(this.sites, `.${name}`)) {
      const value = spec.timeSamples?.values.length ? spec.timeSamples.values[0] : spec.default;
      if (value !== undefined) return value === null ? undefined : { value, layer };
    }
    return undefined;
  }

  text(name: string): string | undefined {
    const value = this.attribute(name)?.value;
    return typeof value === 'string' ? value : undefined;
  }

  numbers(name: string): ArrayLike<number> | undefined {
    const value = this.attribute(name)?.value;
    if (typeof value === 'number') return [value];
    return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<number>) : undefined;
  }

  /** What a relationship or a connection points to, as far as that exists. */
  targets(name: string): ({ prim: Prim; property?: string } | undefined)[] {
    const opinions = opinionsAt(this.sites, `.${name}`);
    const root = this.lineage.at(-1);
    return composedList(opinions.map(({ spec }) => spec.targetPaths ?? spec.connectionPaths)).map(
      ({ item, opinion }) => {
        const [path, property] = opinions[opinion].site.toStage(item).split('.');
        const prim = path
          .split('/')
          .slice(1)
          .reduce((parent, child) => parent?.children.get(child), root);
        return prim && { prim, property };
      },
    );
  }
}
