/** A .bsx file: a scene, and the settings that it is seen with. docs/scene.md describes it. */
import { z } from 'zod';
import { InputError } from '../errors';
import { WORLD_QUANTITIES } from '../world/quantities';
import { numberWithin, TRACING, tripleWithin, WORLD } from '../world/world';
import { QUANTITIES as Q } from './quantities';

export const SESSION_VERSION = 1;

const SESSION_FILE = z.object({
  world: WORLD,
  tracing: TRACING.prefault({}),
  time: numberWithin(WORLD_QUANTITIES.time).default(0),
  camera: z
    .object({
      position: tripleWithin(WORLD_QUANTITIES.position),
      target: tripleWithin(WORLD_QUANTITIES.position).default([0, 0, 0]),
      fov: numberWithin(Q.fov),
    })
    .refine(
      ({ position, target }) => position.some((value, axis) => value !== target[axis]),
      'it stands on its target',
    )
    .optional(),
  exposure: numberWithin(Q.exposure).optional(),
  scale: numberWithin(Q.scale).optional(),
  material: z
    .object({
      sigmaA: tripleWithin(Q.sigmaA),
      sigmaS: tripleWithin(Q.sigmaS),
      g: numberWithin(Q.g),
      ior: numberWithin(Q.ior),
    })
    .optional(),
  light: z.object({ theta: numberWithin(Q.theta), phi: numberWithin(Q.phi) }).optional(),
  /** `none`, `white` or a bundled map. */
  environment: z.string().regex(/^\w+$/).optional(),
});

export type SessionFile = z.output<typeof SESSION_FILE>;

/** `locate` turns a path in the file into one that can be opened. */
export function parseSessionFile(value: unknown, locate: (path: string) => string): SessionFile {
  const version = z.object({ bssrdfExplorer: z.int().min(1) }).safeParse(value).data?.bssrdfExplorer;
  if (!version) throw new InputError('it is no session: "bssrdfExplorer" must give its version');
  if (version > SESSION_VERSION)
    throw new InputError(
      `it is a session of version ${version}, from a newer release; this one reads up to ${SESSION_VERSION}`,
    );
  const { data, error } = SESSION_FILE.safeParse(value);
  if (!data) throw new InputError(`${z.core.toDotPath(error.issues[0].path)}: ${error.issues[0].message}`);
  for (const { shape } of data.world.objects) if (shape.kind === 'mesh') shape.path = locate(shape.path);
  for (const { textures } of data.world.materials) if (textures) textures.path = locate(textures.path);
  return data;
}
