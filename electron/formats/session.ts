import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../core/errors';
import { parseSessionFile } from '../../core/session/session-file';
import { translateField } from '../../core/world/field';
import type { ContentOf } from './content';
import { parseJson } from './text';

export function readSession(bytes: Uint8Array, path: string): ContentOf<'session'> {
  const session = parseSessionFile(parseJson(bytes), (relative) =>
    resolve(dirname(path), relative.replaceAll('\\', '/')),
  );
  for (const { name, shape } of session.world.objects) {
    try {
      if (shape.kind === 'field') translateField(shape.glsl, name);
    } catch (error) {
      throw new InputError(messageOf(error));
    }
  }
  return { kind: 'session', session, warnings: [] };
}
