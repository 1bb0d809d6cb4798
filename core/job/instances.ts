/** What an entry of a session's model list stands for, in the forms that pipelines draw. */
import { inUnit, type LengthUnit, type MeasuredProfile } from '../profiles/measured';
import { measuredTable } from '../profiles/tables';
import { materialOf, type ModelEntry, type Session } from '../session/session';
import type { ModelInstance, ProfileTable } from './job';
import type { Resources } from './resources';

export type ModelSources = { session: Pick<Session, 'material'> } & Pick<
  Resources,
  'library' | 'referenceTable'
>;

// Pipelines cache by identity, so a profile is rescaled and tabulated only once.
const rescaled = new WeakMap<MeasuredProfile, Partial<Record<LengthUnit, MeasuredProfile>>>();
const tables = new WeakMap<MeasuredProfile, Float32Array>();

export function measuredProfile(
  { library }: Pick<Resources, 'library'>,
  { path, unit = 'mm' }: ModelEntry,
): MeasuredProfile | undefined {
  const asRead = library[path]?.profile;
  if (!asRead) return undefined;
  const byUnit = rescaled.get(asRead) ?? {};
  rescaled.set(asRead, byUnit);
  return (byUnit[unit] ??= inUnit(asRead, unit));
}

export function tableOf(profile: MeasuredProfile): Float32Array {
  const table = tables.get(profile) ?? measuredTable(profile);
  tables.set(profile, table);
  return table;
}

export function modelInstanceOf(
  { session, library }: ModelSources,
  entry?: ModelEntry,
): ModelInstance | undefined {
  const model = entry && library[entry.path]?.model;
  return model && { model, parameters: entry.parameters, material: materialOf(session, entry) };
}

export function bssrdfOf(
  sources: ModelSources & { session: Pick<Session, 'reference'> },
  entry?: ModelEntry,
): ModelInstance | ProfileTable | undefined {
  const { session, referenceTable } = sources;
  if (entry?.kind === 'reference') {
    const { theta, multipleOnly, shape } = session.reference;
    const beam = { theta, multipleOnly, entersHalfSpace: shape === 'halfSpace' };
    return referenceTable && { table: referenceTable.make(), material: referenceTable.material, beam };
  }
  const profile = entry && measuredProfile(sources, entry);
  return profile
    ? { table: tableOf(profile), material: materialOf(session, entry) }
    : modelInstanceOf(sources, entry);
}
