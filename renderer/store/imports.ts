/** Imports the material of another renderer's file, and holds the state of the dialog that chooses one. */
import { create } from 'zustand';
import type { FileRef } from '../../core/bridge';
import { type ImportedMaterial, importMaterial, type MaterialFile } from '../../core/imports/material-file';
import { countOf } from '../../core/numbers';
import { sameValue } from '../../core/same-value';
import { request } from '../host/host';
import { pickFiles, receiveFiles } from '../host/local-files';
import { closeDialog, openDialog } from './dialogs';
import { beginUndoStep } from './history';
import { editMaps, setImageAsMap } from './map-edits';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { choosePreset } from './session';
import { getState } from './state';

export interface ImportChoice {
  /** The file's name. */
  name: string;
  file: MaterialFile;
  warnings: string[];
  index: number;
  /** In mm, if the user has given one. */
  sceneUnit?: number;
}

const SUBJECT = 'import';
const MAX_WARNINGS = 4;
/** A file with large images takes long enough to need a notice. */
const SLOW_READ_MS = 1500;

/** The colour map of the last import, which goes when another material is imported. */
let importedMap: FileRef | undefined;

export const useImportChoice = create<{ choice?: ImportChoice }>(() => ({}));

export function editImportChoice(change: Pick<Partial<ImportChoice>, 'index' | 'sceneUnit'>): void {
  useImportChoice.setState(({ choice }) => ({ choice: choice && { ...choice, ...change } }));
}

export function importedOf({ file, index, sceneUnit }: ImportChoice): ImportedMaterial {
  return importMaterial(file, file.materials[index], sceneUnit);
}

/**
 * Reads these files, and offers the last that no other includes. `linked` are the paths of the files that they refer
 * to, which need no opening of their own.
 */
export async function readMaterialFiles(
  files: FileRef[],
): Promise<{ choice?: ImportChoice; linked: string[] }> {
  const outcomes: { path: string; choice?: ImportChoice; error?: unknown }[] = [];
  for (const { path, name } of files) {
    const timer = setTimeout(() => notify(SUBJECT, 'warning', [`Reading ${name}…`]), SLOW_READ_MS);
    try {
      const { file, warnings } = await request('readMaterials', { path });
      outcomes.push({ path, choice: { name, file, warnings, index: 0 } });
    } catch (error) {
      outcomes.push({ path, error });
    }
    clearTimeout(timer);
    dismiss(SUBJECT);
  }
  const linked = outcomes.flatMap(
    ({ path, choice }) => choice?.file.linkedPaths.filter((each) => each !== path) ?? [],
  );
  const outermost = outcomes.filter(({ path }) => !linked.includes(path));
  for (const { error } of outermost) if (error) notifyFailure(error);
  const choices = (outermost.length > 0 ? outermost : outcomes).flatMap(({ choice }) => choice ?? []);
  const choice = choices.pop();
  if (!choice) return { linked };
  for (const { name } of choices)
    choice.warnings.push(`${name}: it is not used, since ${choice.name} came with it`);
  return { choice, linked };
}

/** Applies a file's only material, or lets the user choose. Resolves once that is settled. */
export async function importFrom(choice: ImportChoice | undefined): Promise<void> {
  if (choice?.file.materials.length === 1) applyChoice(choice);
  else if (choice) await offerChoice(choice);
}

function offerChoice(choice: ImportChoice): Promise<void> {
  useImportChoice.setState({ choice });
  return new Promise((answer) => openDialog({ kind: 'importMaterial', answer }));
}

/** Applies the dialog's choice. */
export function confirmImport(): void {
  const { choice } = useImportChoice.getState();
  closeDialog();
  beginUndoStep();
  if (choice) applyChoice(choice);
}

/** The material and its colour map are set at once, so that they are one undo step. */
function applyChoice(choice: ImportChoice): void {
  const { name, material, colorMap, notes } = importedOf(choice);
  choosePreset(material);
  if (colorMap) attempt(setImageAsMap('geometry', 'color', colorMap));
  else if (sameValue(getState().session.maps?.color, importedMap)) editMaps('geometry', { color: undefined });
  importedMap = colorMap;
  const { session } = getState();
  const more = choice.warnings.length - MAX_WARNINGS;
  const lines = [
    `${choice.name}: the material is now ${name}.`,
    ...notes,
    ...(!colorMap && session.maps?.color ? ["The object's colour map still decides the colour."] : []),
    ...choice.warnings.slice(0, MAX_WARNINGS),
    ...(more > 0 ? [`The command "import" lists ${countOf(more, 'more warning')}.`] : []),
  ];
  notify(SUBJECT, 'warning', lines, { 'Change…': () => offerChoice(choice) });
}

/** Takes only the material of the files that the user picks, even from a glTF that has a mesh. */
export async function chooseAndImport(): Promise<void> {
  const files = await receiveFiles(await pickFiles());
  // In a browser, the images and buffers that a file names have to be picked with it.
  const holders = files.filter(({ name }) => /\.(mtlx|gltf|glb|pbrt|xml)(\.gz)?$/i.test(name));
  const { choice } = await readMaterialFiles(holders.length > 0 ? holders : files);
  if (choice) await offerChoice(choice);
}
