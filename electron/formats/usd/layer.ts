/** One USD file's opinions, before composition. Text and binary files both give this form, with Sdf's field names. */

/** A list that a layer sets outright, or edits. */
export interface ListOp<T> {
  isExplicit: boolean;
  items: T[];
  deleted: T[];
}

/** Without an asset, a reference is to the same layer stack, and without a path, to the default prim. */
export interface Reference {
  asset: string;
  path: string;
}

/** The fields of a prim, a property, or the layer itself. */
export interface Spec {
  subLayers?: string[];
  defaultPrim?: string;
  upAxis?: string;
  metersPerUnit?: number;

  /** An index into `SPECIFIERS`. */
  specifier?: number;
  active?: boolean;
  primChildren?: string[];
  properties?: string[];
  inheritPaths?: ListOp<string>;
  variantSetChildren?: string[];
  variantSelection?: Partial<Record<string, string>>;
  references?: ListOp<Reference>;
  payload?: ListOp<Reference>;
  specializes?: ListOp<string>;

  typeName?: string;
  /** Tuples are flattened, and a quaternion's real part comes last. Null blocks the weaker opinions. */
  default?: unknown;
  timeSamples?: { values: unknown[] };
  interpolation?: string;
  targetPaths?: ListOp<string>;
  connectionPaths?: ListOp<string>;
  bindMaterialAs?: string;
}

export const SPECIFIERS = ['def', 'over', 'class'];

/** Specs by path. A variant is a path element of its own, as in `/Head/{lod=high}/Skin.points`. */
export type Specs = Map<string, Spec>;

export function childPath(parent: string, name: string): string {
  return parent === '/' ? `/${name}` : `${parent}/${name}`;
}

export function withoutVariants(path: string): string {
  return path.replaceAll(/\/?\{[^}]*\}(?=[/.{]|$)/g, '').replaceAll(/\{[^}]*\}/g, '/');
}

/** Composes a list from its opinions, strongest first. */
export function composedList<T>(opinions: (ListOp<T> | undefined)[]): { item: T; opinion: number }[] {
  const list = [];
  const excluded = new Set<string>();
  for (const [opinion, op] of opinions.entries()) {
    for (const item of op?.items ?? []) {
      if (!excluded.has(JSON.stringify(item))) list.push({ item, opinion });
      excluded.add(JSON.stringify(item));
    }
    if (op?.isExplicit) break;
    for (const item of op?.deleted ?? []) excluded.add(JSON.stringify(item));
  }
  return list;
}
