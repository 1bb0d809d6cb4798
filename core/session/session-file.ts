/** The .bsx session format, which docs/sessions.md describes. */
import { z } from 'zod';
import { InputError } from '../errors';
import { SCENE } from '../scene/scene';
import { VIEW } from './compare';
import { defaultExposure } from './lighting';
import { ENTRIES, GEOMETRY, MAP_SOURCES, MEDIUM } from './schemas';
import { DEFAULT_SESSION, REFERENCE, type Session } from './session';
import { schemaOf } from './setting';
import { GROUPS, type GroupValues, UNGROUPED } from './settings';

export const SESSION_VERSION = 1;

// A .bsx file has the exposure, the gamma and the view transform at its top level, not in a group.
const { tone: TONE, ...STORED_GROUPS } = GROUPS;
const TOP_LEVEL = { ...UNGROUPED, exposure: TONE.exposure, gamma: TONE.gamma, viewTransform: TONE.transform };

const settingSchemas = Object.fromEntries([
  ...Object.entries(TOP_LEVEL).map(([key, { schema }]) => [key, schema]),
  ...Object.entries(STORED_GROUPS).map(([name, group]) => [name, schemaOf(group)]),
]) as { [Key in keyof typeof TOP_LEVEL]: (typeof TOP_LEVEL)[Key]['schema'] } & {
  [Name in keyof typeof STORED_GROUPS]: z.ZodType<GroupValues[Name]>;
};

export const SESSION_FILE = z
  .object({
    /** The view that the `render` command draws. */
    view: VIEW,
    material: MEDIUM,
    models: ENTRIES.refine((all) => all.every(({ kind }) => kind !== 'brdf'), 'a BRDF belongs in brdfs'),
    selected: z.string(),
    solo: z.string(),
    brdfs: ENTRIES.refine((all) => all.every(({ kind }) => kind === 'brdf'), 'each kind must be brdf'),
    coat: z.string(),
    editing: z.string(),
    geometry: GEOMETRY,
    maps: MAP_SOURCES,
    ...settingSchemas,
    camera: settingSchemas.camera.refine(
      ({ position, target }) => position.some((value, axis) => value !== target[axis]),
      'the camera is at its own target',
    ),
    /** A shorthand for `lighting`: `none`, `white` or the name of a bundled environment map. */
    environment: z.string().regex(/^\w+$/),
    world: SCENE,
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

/**
 * `base` supplies what the file leaves out, except that a file with a scene resets the tracing settings and time, and
 * one with a geometry resets the maps.
 */
export function sessionFrom(file: SessionFile, base: Session): Session {
  const { view: _view, layout: _layout, environment: _environment, models, ...settings } = file;
  const { exposure, gamma, viewTransform, ...rest } = settings;
  const given = Object.entries(rest).filter(([, value]) => value !== undefined);
  const tone = {
    exposure: exposure ?? (file.lighting ? defaultExposure(file.lighting) : base.tone.exposure),
    gamma: gamma ?? base.tone.gamma,
    // A file that gives only a gamma is meant to be seen with it.
    transform: viewTransform ?? (gamma === undefined ? base.tone.transform : 'gamma'),
  };
  const scene = file.world && { tracing: DEFAULT_SESSION.tracing, time: 0 };
  const list = models && { models: withReferenceLast(models), selected: undefined };
  const maps = file.geometry && { maps: undefined };
  return { ...base, ...scene, ...list, ...maps, ...Object.fromEntries(given), tone };
}

function withReferenceLast(models: Session['models']): Session['models'] {
  const reference = models.find(({ kind }) => kind === 'reference') ?? DEFAULT_SESSION.models[0];
  return [...models.filter(({ kind }) => kind !== 'reference'), { ...reference, path: REFERENCE }];
}

export function fileOf({ tone, ...session }: Session): SessionFile {
  return { ...session, exposure: tone.exposure, gamma: tone.gamma, viewTransform: tone.transform };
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
