/** The files that a session refers to. */
import { isUntitled, REFERENCE } from './session';
import type { SessionFile } from './session-file';

/** A copy of a `Session` or a `SessionFile`, with every file path passed through `replace`. */
export function withPaths<Holder extends SessionFile>(
  original: Holder,
  replace: (path: string) => string,
): Holder {
  // structuredClone would keep an object that occurs twice shared, and its path would be replaced twice.
  const copy = JSON.parse(JSON.stringify(original)) as Holder;
  const { models = [], brdfs = [], geometry, lighting, compare, brdfView, world } = copy;
  const change = <Key extends string>(holder: object | undefined, key: Key): void => {
    const fields = (holder ?? {}) as Partial<Record<Key, unknown>>;
    const path = fields[key];
    if (typeof path === 'string' && path !== REFERENCE) fields[key] = replace(path);
  };
  const scene = [
    ...(world?.objects ?? []).map(({ shape }) => shape),
    ...(world?.materials ?? []).map(({ textures }) => textures),
  ];
  const maps = [copy, ...(world?.materials ?? [])]
    .flatMap((holder) => Object.values(holder.maps ?? {}))
    .filter((source) => source !== 'auto');
  const images = [lighting?.environment, lighting?.filter, ...maps];
  for (const holder of [...models, ...brdfs, geometry, ...images, ...scene]) change(holder, 'path');
  for (const key of ['selected', 'solo', 'coat', 'editing']) change(copy, key);
  for (const side of compare?.sides ?? []) change(side, 'model');
  change(brdfView, 'selected');
  return copy;
}

export function pathsOf(session: SessionFile): string[] {
  const paths = new Set<string>();
  withPaths(session, (path) => (paths.add(path), path));
  return [...paths].filter((path) => !isUntitled(path));
}

export function fileNameOf(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}
