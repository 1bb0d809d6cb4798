/** A .bsx file's paths are relative to it, with forward slashes, or name one of the app's own files. */
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, messageOf } from '../../core/errors';
import { translateSdf } from '../../core/scene/sdf';
import { fileNameOf, withPaths } from '../../core/session/paths';
import { DEFAULT_SESSION, isUntitled } from '../../core/session/session';
import {
  parseSessionFile,
  SESSION_VERSION,
  type SessionFile,
  unknownKeys,
} from '../../core/session/session-file';
import { APP_ROOT, bundledEnvironments, bundledName } from '../services/paths';
import type { ContentOf } from './content';
import { parseJson } from './text';

const BUNDLED = 'bundled:';

function located(stored: string, folder: string): string {
  if (isUntitled(stored)) return stored;
  if (stored.startsWith(BUNDLED)) {
    const path = join(APP_ROOT, stored.slice(BUNDLED.length));
    if (bundledName(path)) return path;
  }
  const plain = stored.replaceAll('\\', '/');
  // A UNC path is reduced to its file name, since merely checking it would contact another machine.
  const isRemote = plain.startsWith('//') && !folder.replaceAll('\\', '/').startsWith('//');
  return resolve(folder, isRemote ? fileNameOf(plain) : plain);
}

export function readSession(bytes: Uint8Array, path: string): ContentOf<'session'> {
  const written = parseJson(bytes);
  const session = withPaths(parseSessionFile(written), (stored) => located(stored, dirname(path)));
  const unknown = unknownKeys(written, { ...session, bssrdfExplorer: SESSION_VERSION });
  for (const { name, shape } of session.world?.objects ?? []) {
    try {
      if (shape.kind === 'field') translateSdf(shape.glsl, name);
    } catch (error) {
      throw new InputError(messageOf(error));
    }
  }
  return {
    kind: 'session',
    session: withEnvironment(session),
    warnings: unknown
      .slice(0, 5)
      .map((key) => `the key ${JSON.stringify(key.slice(0, 80))} is unknown and ignored`),
  };
}

function withEnvironment(session: SessionFile): SessionFile {
  const { environment: name, lighting = DEFAULT_SESSION.lighting } = session;
  if (name === undefined) return session;
  const environment = bundledEnvironments().find((each) => each.name === name);
  if (!environment && name !== 'none' && name !== 'white')
    throw new InputError(`there is no environment named ${name}`);
  return {
    ...session,
    lighting: { ...lighting, environment, mode: name === 'none' ? 'directional' : 'environment' },
  };
}

/** Serializes a session. A path stays absolute if `folderOf` gives no folder for it, or it is on another drive. */
export function writeSession(session: SessionFile, folderOf: (path: string) => string | undefined): string {
  const stored = (path: string): string => {
    const [bundled, folder] = [bundledName(path), folderOf(path)];
    if (!isAbsolute(path)) return path;
    return bundled ? BUNDLED + bundled : (folder ? relative(folder, path) : path).replaceAll(sep, '/');
  };
  const text = JSON.stringify(
    { bssrdfExplorer: SESSION_VERSION, ...withPaths(session, stored) },
    undefined,
    2,
  );
  // A colour or a position reads best on one line. No string holds a raw line break.
  return `${text.replaceAll(/\[\n[-\d\s.,e+]+\]/g, (list) => `[${list.slice(1, -1).trim().split(/\s+/).join(' ')}]`)}\n`;
}
