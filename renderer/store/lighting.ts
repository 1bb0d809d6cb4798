/** The lighting mode, and the pictures that it uses. Only the two in use are kept in memory. */
import type { FileRef } from '../../core/bridge';
import { checker, type Image, WHITE_ENVIRONMENT } from '../../core/lighting/image';
import { defaultExposure, type LightingMode, usesEnvironment } from '../../core/session/lighting';
import { request } from '../host/host';
import { notify } from './notices';
import { editGroup, editSession } from './session';
import { getState, type ImageUse, setState } from './state';

const FIRST_ENVIRONMENT = 'forest';

/** What is slow to read must not replace a choice that was made after it. */
const choices = { mode: 0, environment: 0, filter: 0 };

/** The user's own offset from the default exposure carries over. */
export async function setLightingMode(mode: LightingMode): Promise<void> {
  const choice = ++choices.mode;
  const { images, imageFiles } = getState();
  if (mode === 'filtered' && !images.filter) await chooseImage('filter', undefined);
  if (usesEnvironment({ mode }) && !images.environment)
    await chooseImage(
      'environment',
      imageFiles.environment.find(({ name }) => name === FIRST_ENVIRONMENT),
    );
  if (choice !== choices.mode) return;
  editSession(({ lighting, tone }) => ({
    lighting: { ...lighting, mode },
    tone: { ...tone, exposure: tone.exposure - defaultExposure(lighting) + defaultExposure({ mode }) },
  }));
}

/** With no file, the environment is white and the filter a checker. */
export async function chooseImage(use: ImageUse, file: FileRef | undefined): Promise<void> {
  const choice = ++choices[use];
  const builtIn = (): Image => (use === 'filter' ? checker() : WHITE_ENVIRONMENT);
  const image = file ? (await request('readImage', { path: file.path })).image : builtIn();
  if (choice === choices[use]) adopt(use, file, image);
}

/** Lights with a picture at once: one that holds radiance as the environment, and any other as the filter. */
export async function openImage(file: FileRef): Promise<void> {
  const before = { ...choices };
  const { image, warnings } = await request('readImage', { path: file.path });
  const use = image.isRadiance ? 'environment' : 'filter';
  notify(file.path, 'warning', warnings);
  setState(({ imageFiles }) => ({
    imageFiles: { ...imageFiles, [use]: [...imageFiles[use].filter(({ path }) => path !== file.path), file] },
  }));
  if (choices[use] !== before[use]) return;
  choices[use]++;
  adopt(use, file, image);
  if (choices.mode !== before.mode) return;
  if (use === 'filter') {
    setState({ wantedWidget: { id: 'cloud' } });
    await setLightingMode('filtered');
  } else if (!usesEnvironment(getState().session.lighting)) await setLightingMode('environment');
}

function adopt(use: ImageUse, file: FileRef | undefined, image: Image): void {
  setState(({ images }) => ({ images: { ...images, [use]: image } }));
  editGroup('lighting', { [use]: file });
}
