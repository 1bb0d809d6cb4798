/** A .bsx file. docs/sessions.md describes it. */
import { z } from 'zod';
import { InputError } from '../errors';
import { WORLD_QUANTITIES } from '../world/quantities';
import { DEFAULT_TRACING, numberWithin, TRACING, WORLD } from '../world/world';
import { defaultExposure } from './lighting';
import { QUANTITIES as Q } from './quantities';
import * as parts from './schemas';
import { DEFAULT_SESSION, REFERENCE, type Session } from './session';

export const SESSION_VERSION = 1;

export const SESSION_FILE = z
  .object({
    /** The picture that `render` draws. */
    view: parts.VIEW,
    material: parts.MATERIAL,
    scale: numberWithin(Q.scale),
    light: z.object({ theta: numberWithin(Q.theta), phi: numberWithin(Q.phi) }),
    models: parts.ENTRIES.refine(
      (all) => all.every(({ kind }) => kind !== 'brdf'),
      'a BRDF belongs in brdfs',
    ),
    selected: z.string(),
    solo: z.string(),
    brdfs: parts.ENTRIES.refine((all) => all.every(({ kind }) => kind === 'brdf'), 'each kind must be brdf'),
    coat: z.string(),
    brdfView: parts.BRDF_VIEW,
    editing: z.string(),
    geometry: parts.GEOMETRY,
    cloud: parts.CLOUD,
    camera: parts.CAMERA,
    exposure: z.number().min(-100).max(100),
    gamma: numberWithin(Q.gamma),
    reference: parts.REFERENCE_OPTIONS,
    plot: parts.PLOT,
    /** Short for `lighting`: `none`, `white` or a bundled map. */
    environment: z.string().regex(/^\w+$/),
    lighting: parts.LIGHTING,
    sphere: parts.SPHERE,
    compare: parts.COMPARE,
    world: WORLD,
    tracing: TRACING,
    time: numberWithin(WORLD_QUANTITIES.time),
    layout: z.json(),
  })
  .partial();

export type SessionFile = z.output<typeof SESSION_FILE>;

export function parseSessionFile(value: unknown): SessionFile {
  const version = z.object({ bssrdfExplorer: z.int().min(1) }).safeParse(value).data?.bssrdfExplorer;
  if (!version) throw new InputError('it is no session: "bssrdfExplorer" must give its version');
  if (version > SESSION_VERSION)
    throw new InputError(
      `it is a session of version ${version}, from a newer release; this one reads up to ${SESSION_VERSION}`,
    );
  const { data, error } = SESSION_FILE.safeParse(value);
  if (!data) throw new InputError(`${z.core.toDotPath(error.issues[0].path)}: ${error.issues[0].message}`);
  return data;
}

/** `base` gives what the file leaves out, but a new scene never keeps the renderer or the time of the old. */
export function sessionFrom(file: SessionFile, base: Session): Session {
  const { view: _view, layout: _layout, environment: _environment, exposure, gamma, models, ...rest } = file;
  const given = Object.entries(rest).filter(([, value]) => value !== undefined);
  const tone = {
    exposure: exposure ?? (file.lighting ? defaultExposure(file.lighting) : base.tone.exposure),
    gamma: gamma ?? base.tone.gamma,
  };
  const scene = file.world && { tracing: DEFAULT_TRACING, time: 0 };
  const list = models && { models: withReferenceLast(models), selected: undefined };
  return { ...base, ...scene, ...list, ...Object.fromEntries(given), tone };
}

function withReferenceLast(models: Session['models']): Session['models'] {
  const reference = models.find(({ kind }) => kind === 'reference') ?? DEFAULT_SESSION.models[0];
  return [...models.filter(({ kind }) => kind !== 'reference'), { ...reference, path: REFERENCE }];
}

export function fileOf({ tone, ...session }: Session): SessionFile {
  return { ...session, ...tone };
}

/** The keys of `written` that `read` has dropped, such as misspelt ones. */
export function unknownKeys(written: unknown, read: unknown, within = ''): string[] {
  if (typeof written !== 'object' || typeof read !== 'object' || !written || !read) return [];
  return Object.entries(written).flatMap(([key, value]) =>
    key in read
      ? unknownKeys(value, (read as Record<string, unknown>)[key], `${within}${key}.`)
      : [within + key],
  );
}
