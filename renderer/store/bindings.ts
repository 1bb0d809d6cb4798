/** What an entry of the model list stands for, in the forms that widgets draw. Each keeps its identity until it changes. */
import type { BoundModel, BoundTable } from '../../core/scene';
import { inUnit, type LengthUnit, type MeasuredProfile } from '../../core/profiles/measured';
import { measuredTable } from '../../core/profiles/tables';
import { materialOf, type ModelEntry } from '../../core/session/session';
import { boundModel } from './session';
import type { State } from './state';

const rescaled = new WeakMap<MeasuredProfile, Partial<Record<LengthUnit, MeasuredProfile>>>();
const tables = new WeakMap<MeasuredProfile, Float32Array>();

export function measuredProfile(
  { library }: Pick<State, 'library'>,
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

export function boundEntry(state: State, entry: ModelEntry | undefined): BoundModel | BoundTable | undefined {
  const { referenceTable } = state;
  if (entry?.kind === 'reference')
    return referenceTable && { table: referenceTable.make(), material: referenceTable.material };
  const profile = entry && measuredProfile(state, entry);
  return profile
    ? { table: tableOf(profile), material: materialOf(state.session, entry) }
    : boundModel(state, entry);
}
