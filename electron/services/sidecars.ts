import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { FileRef } from '../../core/bridge';
import { messageOf } from '../../core/errors';
import { stemOf } from '../../core/session/session';
import type { ContentOf } from '../formats/content';
import { extensionOf, loadFile } from '../formats/registry';

/** In order of preference. Some formats can hold either kind, so the content has the last word. */
const EXTENSIONS = {
  points: [
    '.ptc',
    '.pdb',
    '.pdb32',
    '.pdb64',
    '.pda',
    '.bgeo',
    '.geo',
    '.sc',
    '.bhclassic',
    '.hclassic',
    '.ply',
  ],
  mesh: ['.obj', '.ply', '.stl', '.glb', '.gltf', '.bgeo', '.geo', '.sc'],
};

async function namesakesOf({ path }: FileRef): Promise<string[]> {
  const own = basename(path);
  const names = await readdir(dirname(path)).catch(() => []);
  return names.filter((name) => name !== own && stemOf(name) === stemOf(own)).toSorted();
}

/** Whether a file beside this mesh may hold its cloud. */
export async function hasNamesakes(file: FileRef): Promise<boolean> {
  return (await namesakesOf(file)).some((name) => EXTENSIONS.points.includes(extensionOf(name)));
}

/** The cloud beside a mesh, or the mesh beside a cloud: a file of the same name with another extension. */
export async function findCompanion<Kind extends keyof typeof EXTENSIONS>(
  file: FileRef,
  kind: Kind,
  warn: (warning: string) => void,
): Promise<{ name: string; content: ContentOf<Kind> } | undefined> {
  const [folder, siblings] = [dirname(file.path), await namesakesOf(file)];
  for (const name of EXTENSIONS[kind].flatMap((extension) =>
    siblings.filter((each) => extensionOf(each) === extension),
  )) {
    const content = await loadFile({ path: join(folder, name), name }).catch((error: unknown) =>
      warn(`${messageOf(error)}; it is not used`),
    );
    if (content?.kind === kind) return { name, content: content as ContentOf<Kind> };
  }
  return undefined;
}
