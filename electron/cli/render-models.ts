/** The model and the coat of a picture, from the flags of `render` or from its session. */
import { InputError } from '../../core/errors';
import type { Material } from '../../core/optics/material';
import { measuredTable, referenceTable } from '../../core/profiles/tables';
import type { BoundModel, CloudScene } from '../../core/scene';
import { mediumOf, selectionOf } from '../../core/session/pencil';
import { DEFAULT_SESSION, entryAt, type Session, shownEntry } from '../../core/session/session';
import { type SessionFile, sessionFrom } from '../../core/session/session-file';
import { topMaterial } from '../../core/transport/medium';
import { materialFrom } from './flags';
import { type ModelSource, readBrdf, readModels } from './models';
import { mediumFrom, traceReference } from './reference';
import type { Context, SceneFlags } from './render-scene';

export interface Models {
  material: Material;
  bound?: CloudScene['bound'];
  coat?: BoundModel;
}

export function namesBrdf(surface?: string): surface is string {
  return surface !== undefined && surface !== 'none' && surface !== 'smooth';
}

export async function modelsFrom(flags: SceneFlags, usesModel: boolean, context: Context): Promise<Models> {
  const { named, ...models } = await namedModelsFrom(flags, usesModel ? [flags.model] : [], context);
  return { material: models.material, bound: named.at(0)?.bound, coat: models.coat };
}

/** A session's selected model takes the place of `names`, unless the user gave them. */
export async function namedModelsFrom(
  flags: SceneFlags,
  names: string[],
  { tools, warnings, opened, given }: Context,
): Promise<Omit<Models, 'bound'> & { named: { name: string; bound: CloudScene['bound'] }[] }> {
  const usesModel = names.length > 0;
  const file: SessionFile = opened?.session ?? {};
  const session: Session = sessionFrom(file, DEFAULT_SESSION);
  const entry = file.models && !given('model') ? shownEntry(session) : undefined;
  if (usesModel && file.models && !given('model') && !entry)
    throw new InputError('the session has no model that is enabled; name one', '--model');
  const material = materialFrom(flags, entry?.material ?? session.material);

  const takesCoat = flags.view !== 'scene' && flags.view !== 'random-walk';
  const chosen = given('surface')
    ? namesBrdf(flags.surface)
      ? flags.surface
      : undefined
    : entryAt(session, session.coat);
  const brdf = chosen && takesCoat ? await readBrdf(chosen) : undefined;
  const settable = usesModel || brdf ? flags : {};
  const sources = await readModels(usesModel && entry ? [entry] : names, settable, brdf);
  warnings.push(...[...sources, brdf].flatMap((each) => each?.warnings ?? []));

  const bind = async (source: ModelSource): Promise<CloudScene['bound']> => {
    if (source.kind === 'analytic') return { model: source.model, parameters: source.parameters, material };
    if (source.kind === 'measured') return { table: measuredTable(source.profile), material };
    const own = opened && !flags.layer && !flags.layers ? session.reference : undefined;
    const medium = own ? mediumOf(own, material) : await mediumFrom(flags);
    const traced = { ...flags, theta: own?.theta ?? 0, backend: flags.backend ?? own?.backend };
    const tallies = await traceReference(medium, 'fine', traced, await tools.tracer(traced));
    return {
      table: referenceTable(tallies, selectionOf(flags.multipleOnly ?? false)),
      madeFrom: JSON.stringify([medium, traced.theta, flags.multipleOnly ?? false]),
      material: topMaterial(medium),
    };
  };
  const named = [];
  for (const source of sources) named.push({ name: source.name, bound: await bind(source) });
  const shown = named.at(0)?.bound.material ?? material;
  return {
    material: shown,
    named,
    coat: brdf && { model: brdf.model, parameters: brdf.parameters, material: shown },
  };
}
