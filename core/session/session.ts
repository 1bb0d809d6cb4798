import type { ShapeName } from '../geometry/shapes';
import type { ParameterValues } from '../language/parameters';
import { type Material, presetMaterial } from '../optics/material';
import type { LengthUnit } from '../profiles/measured';
import { DEFAULT_SCENE, type Scene } from '../scene/scene';
import { REFERENCE_COLOR } from './colors';
import type { MapSources } from './schemas';
import { defaultsOf, type ValuesOf } from './setting';
import { GROUPS, type GroupValues, UNGROUPED } from './settings';

/** All that decides the pictures, as one serializable value. Meshes and translated models are kept outside it. */
export interface Session extends GroupValues, ValuesOf<typeof UNGROUPED> {
  /** The material shared by every model that has none of its own. */
  material: Material;
  models: ModelEntry[];
  /** The paths of the selected model, and of the model that is shown alone. */
  selected?: string;
  solo?: string;
  brdfs: ModelEntry[];
  /** The path of the BRDF on the point cloud and the spheres. */
  coat?: string;
  /** The path of the file in the editor. */
  editing?: string;
  geometry?: GeometrySource;
  /** The maps that vary the material over the geometry. */
  maps?: MapSources;
  world: Scene;
}

/** The pseudo-path under which the Monte Carlo reference is listed among the models. */
export const REFERENCE = 'reference';

/** The path prefix of a model that has no file and exists only in the session. */
export const UNTITLED = 'untitled:';

export function isUntitled(path: string): boolean {
  return path.startsWith(UNTITLED);
}

export interface ModelEntry {
  kind: 'analytic' | 'measured' | 'reference' | 'brdf';
  path: string;
  name: string;
  color: string;
  enabled: boolean;
  parameters: ParameterValues;
  material?: Material;
  /** The length unit of a measured profile whose file states none. */
  unit?: LengthUnit;
  /** The source text with unsaved edits, which is used in place of the file's. */
  text?: string;
}

export type GeometrySource = { shape: ShapeName } | { path: string; name: string };

export const DEFAULT_SESSION: Session = {
  ...defaultsOf(UNGROUPED),
  ...(Object.fromEntries(
    Object.entries(GROUPS).map(([name, group]) => [name, defaultsOf(group)]),
  ) as GroupValues),
  material: presetMaterial('skin2'),
  models: [
    {
      kind: 'reference',
      path: REFERENCE,
      name: 'reference',
      color: REFERENCE_COLOR,
      enabled: true,
      parameters: {},
    },
  ],
  brdfs: [],
  world: DEFAULT_SCENE,
};

export function selectedEntry({ models, selected }: Session): ModelEntry | undefined {
  return models.find(({ path }) => path === selected);
}

export function entriesOf({ models, brdfs }: Session): ModelEntry[] {
  return [...models, ...brdfs];
}

export function entryAt(session: Session, path: string | undefined): ModelEntry | undefined {
  return entriesOf(session).find((entry) => entry.path === path);
}

/** The name of an entry's file, or the name under which it would be saved. */
export function sourceName({ name, kind }: ModelEntry): string {
  return `${name}.${kind === 'brdf' ? 'brdf' : 'bssrdf'}`;
}

/** The models that widgets draw. */
export function visibleEntries({ models, solo }: Pick<Session, 'models' | 'solo'>): ModelEntry[] {
  return models.filter(({ path, enabled }) => (solo === undefined ? enabled : path === solo));
}

/** The model for a widget that shows only one: the selected one if it is visible. */
export function shownEntry(session: Session): ModelEntry | undefined {
  const visible = visibleEntries(session);
  return visible.find(({ path }) => path === session.selected) ?? visible.at(0);
}

export function materialOf(session: Pick<Session, 'material'>, entry: ModelEntry | undefined): Material {
  return entry?.material ?? session.material;
}

export function geometryName(source: GeometrySource): string {
  return 'shape' in source ? source.shape : source.name;
}

/** A file's name without its extension or its compression suffix. */
export function stemOf(name: string): string {
  return name.replace(/\.(gz|sc)$/i, '').replace(/\.[^.]*$/, '');
}
