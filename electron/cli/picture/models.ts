/** The models, the coat and the material of a picture, as a patch on the session. */
import { InputError } from '../../../core/errors';
import { REFERENCE_COLOR } from '../../../core/session/colors';
import type { Patch } from '../../../core/session/patch';
import { entryAt, materialOf, type ModelEntry, REFERENCE, shownEntry } from '../../../core/session/session';
import { DEFAULT_MODEL } from '../defaults';
import { materialFrom } from '../material-flags';
import { type ModelSource, readBrdf, readModels } from '../models';
import { mediumFrom } from '../reference';
import type { Context } from './context';
import { namesBrdf } from './flags';

/** The session's selected model stands in for `--model`, if the session lists models. */
function savedEntry({ flags, file, session }: Context): ModelEntry | undefined {
  return file?.models && flags.model === undefined ? shownEntry(session) : undefined;
}

export function showsReference(context: Context): boolean {
  return [context.flags.model ?? savedEntry(context)?.path].flat().includes(REFERENCE);
}

/** Reads the files into the context's resources. The patch lists only the models to draw, in the order of `--model`. */
export async function modelsPatch(
  { needsModel, takesCoat }: { needsModel: boolean; takesCoat: boolean },
  context: Context,
): Promise<Patch & { models: ModelEntry[] }> {
  const { flags, file, session, resources, warnings } = context;
  const saved = savedEntry(context);
  if (needsModel && file?.models && flags.model === undefined && !saved)
    throw new InputError('the session has no model that is enabled; name one', '--model');
  const wanted = !needsModel ? [] : saved ? [saved] : [...new Set([flags.model ?? DEFAULT_MODEL].flat())];

  const { surface } = flags;
  const chosenCoat = surface === undefined ? entryAt(session, session.coat) : namesBrdf(surface) && surface;
  const coat = takesCoat && chosenCoat ? await readBrdf(chosenCoat) : undefined;
  const sources = await readModels(wanted, needsModel || coat ? flags : {}, coat);
  warnings.push(...[...sources, coat].flatMap((each) => each?.warnings ?? []));

  const entryOf = (source: ModelSource, path: string): ModelEntry => {
    resources.library[path] = source.kind === 'reference' ? undefined : source;
    const parameters = source.kind === 'analytic' ? source.parameters : {};
    return { kind: source.kind, path, name: source.name, color: REFERENCE_COLOR, enabled: true, parameters };
  };
  const hasLayers = showsReference(context) && (flags.layer ?? flags.layers) !== undefined;
  return {
    material: materialFrom(flags, materialOf(session, saved)),
    models: sources.map((source, k) => entryOf(source, `model ${k}`)),
    selected: undefined,
    solo: undefined,
    brdfs: coat ? [{ ...entryOf(coat, 'coat'), kind: 'brdf' }] : [],
    coat: coat && 'coat',
    ...(hasLayers && {
      'reference.shape': 'layers',
      'reference.stack': await mediumFrom(flags),
      'reference.theta': 0,
    }),
  };
}
