/** Editing the text of a model or a BRDF. Edits live in the session until they are saved to a file. */
import { inFile } from '../../core/errors';
import { unwritableChoices, withDefaults } from '../../core/language/defaults';
import { TEMPLATES } from '../../core/language/templates';
import {
  entriesOf,
  entryAt,
  isUntitled,
  type ModelEntry,
  sourceName,
  UNTITLED,
} from '../../core/session/session';
import { isDesktop, request } from '../host/host';
import { saveFile } from '../host/local-files';
import { Latest } from '../latest';
import { ask } from './dialogs';
import { closeModel, openModel, reloadModel, revealModel } from './models';
import { attempt, notify } from './notices';
import { editEntry, editSession } from './session';
import { getState, setState, type State } from './state';
import { moveTuning } from './tuner';

/** Typing must rest this long before the text is compiled. */
const COMPILE_DELAY_MS = 350;
const compilers = new Map<string, Latest>();

/** A BRDF that has been read and has no text is a measured one, or its file is missing. */
export function isEditable(state: State, entry: ModelEntry): boolean {
  if (entry.kind !== 'brdf') return entry.kind === 'analytic';
  return !state.library[entry.path] || textOf(state, entry) !== undefined;
}

export function editableEntries(state: State): ModelEntry[] {
  return entriesOf(state.session).filter((entry) => isEditable(state, entry));
}

export function editedEntry(state: State): ModelEntry | undefined {
  const [all, { session }] = [editableEntries(state), state];
  return (
    all.find(({ path }) => path === session.editing) ??
    all.find(({ path }) => path === session.selected) ??
    all.at(0)
  );
}

export function textOf({ library }: Pick<State, 'library'>, { path, text }: ModelEntry): string | undefined {
  return text ?? library[path]?.source;
}

export function showInEditor(path: string): void {
  editSession({ editing: path });
  setState({ wantedWidget: { id: 'editor' } });
}

/** Sets an entry's edited text, and compiles it after a pause. With no text, the edits are dropped. */
export function editText(path: string, text: string | undefined): void {
  editEntry(path, { text: text === getState().library[path]?.source ? undefined : text });
  const compiler = compilers.get(path) ?? new Latest({ delayMs: COMPILE_DELAY_MS });
  compilers.set(path, compiler);
  attempt(compiler.run(() => reloadModel(path)));
}

async function addUntitled(stem: string, kind: ModelEntry['kind'], more: Partial<ModelEntry>): Promise<void> {
  const taken = new Set(
    entriesOf(getState().session).flatMap(({ name, path }) => [name, path.replace(UNTITLED, '')]),
  );
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
  const path = UNTITLED + name;
  const opening = openModel({ path, name }, kind, { ...more, name });
  revealModel(path);
  showInEditor(path);
  await opening;
}

export function newSource(kind: keyof typeof TEMPLATES): Promise<void> {
  return addUntitled(kind === 'brdf' ? 'new-brdf' : 'new-model', kind, { text: TEMPLATES[kind] });
}

export function duplicateSource(entry: ModelEntry): Promise<void> {
  const { name, kind, parameters, material } = entry;
  return addUntitled(`${name}-copy`, kind, { parameters, material, text: textOf(getState(), entry) ?? '' });
}

/** Saves an entry's text; a bundled file's goes to a new file. A browser gets a download, and the edits remain. */
export async function saveSource(entry: ModelEntry): Promise<void> {
  const { path, kind, parameters, material } = entry;
  const [name, text] = [sourceName(entry), textOf(getState(), entry)];
  if (text === undefined) return;
  const file = await request('saveSource', { path: isUntitled(path) ? undefined : path, name, text });
  if (!file) return isDesktop ? undefined : saveFile(name, text);

  const { session } = getState();
  // Text typed while the file was being written remains an unsaved edit.
  const latest = entryAt(session, path)?.text;
  const unsaved = { text: latest === text ? undefined : latest };
  const { path: savedPath } = file;
  setState(({ library }) => ({ library: { ...library, [savedPath]: { ...library[path], source: text } } }));
  if (savedPath !== path) {
    const opening = openModel(file, kind, {
      parameters,
      material,
      ...(isUntitled(path) && { color: entry.color }),
    });
    moveTuning(path, savedPath);
    if (isUntitled(path)) closeModel(path);
    else editText(path, undefined);
    editSession({ editing: savedPath, ...(session.coat === path && { coat: savedPath }) });
    revealModel(savedPath);
    await opening;
  }
  editEntry(savedPath, unsaved);
  await reloadModel(savedPath);
}

/** Writes a model's present values into its text as the defaults, and saves that. Asks before saving other edits. */
export async function saveDefaults(path: string): Promise<void> {
  const listed = entryAt(getState().session, path);
  if (listed?.text !== undefined && !isUntitled(path)) {
    const title = `Save the edits to ${sourceName(listed)} too?`;
    const question = 'The defaults go into the text in the editor, which has unsaved edits.';
    const choice = await ask(title, question, ['Save', 'Leave unsaved']);
    if (choice === undefined) return;
    if (choice !== 'Save') return void writeDefaults(path);
  }
  const entry = writeDefaults(path);
  if (entry) await saveSource(entry);
}

/** The entry with the new defaults in its text. Only text that was already edited changes in the session. */
function writeDefaults(path: string): ModelEntry | undefined {
  const state = getState();
  const entry = entryAt(state.session, path);
  const former = entry && textOf(state, entry);
  if (!entry || former === undefined) return undefined;
  const text = inFile(sourceName(entry), () => withDefaults(former, entry.parameters));
  if (entry.text !== undefined) editText(path, text);
  notify(
    'defaults',
    'warning',
    unwritableChoices(state.library[path]?.model?.parameters ?? [], entry.parameters).map(
      (choice) =>
        `${sourceName(entry)} cannot hold ${choice}: a choice's default is always its first option.`,
    ),
  );
  return { ...entry, text };
}
