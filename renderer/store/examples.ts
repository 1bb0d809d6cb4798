import type { Example } from '../../core/gallery';
import type { ModelEntry } from '../../core/session/session';
import { request } from '../host/host';
import { confirmDiscard, exampleSession } from './document';
import { notify } from './notices';
import { loadResources } from './resources';
import { getState, setState } from './state';

/** An example's list, with the entries that are the user's own work: those with edited text, and those it lacks. */
function keepingOwn(example: ModelEntry[], before: ModelEntry[]): ModelEntry[] {
  const textOf = (path: string): string | undefined => before.find((each) => each.path === path)?.text;
  const own = before.filter(({ path }) => !example.some((each) => each.path === path));
  return [...example.map((each) => ({ ...each, text: textOf(each.path) })), ...own].toSorted(
    (a, b) => Number(a.kind === 'reference') - Number(b.kind === 'reference'),
  );
}

/**
 * Shows one of the gallery's examples. It is an edit, so that it can be undone, but it closes the session's file, so
 * that saving never writes the example over that.
 */
export async function openExample({ name, title, lesson, workspace }: Example): Promise<void> {
  const path = getState().examples.find((each) => each.name === name)?.path ?? name;
  const example = exampleSession((await request('readSession', { path })).session);
  if (getState().document && !(await confirmDiscard())) return;
  const before = getState().session;
  setState(({ baseMaterials }) => ({
    session: {
      ...example,
      models: keepingOwn(example.models, before.models),
      brdfs: keepingOwn(example.brdfs, before.brdfs),
    },
    document: undefined,
    baseMaterials: { ...baseMaterials, shared: example.material },
    selection: undefined,
    assetErrors: {},
    wantedLayout: { workspace },
  }));
  notify('example', 'info', [title, lesson]);
  await loadResources(before);
}
