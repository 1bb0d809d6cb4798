/** The lighting mode, with its environment map and gobo. Only the two images in use are kept in memory. */
import type { FileRef } from '../../core/bridge';
import type { ImageUse } from '../../core/job/resources';
import { checker, type Image, WHITE_ENVIRONMENT } from '../../core/lighting/image';
import {
  defaultExposure,
  type LightingMode,
  type LightingOptions,
  usesEnvironment,
} from '../../core/session/lighting';
import { request } from '../host/host';
import { Latest } from '../latest';
import { notify, notifyFailure } from './notices';
import { editGroup, editSession } from './session';
import { getState, setState } from './state';

const FIRST_ENVIRONMENT = 'forest';

/** Only the latest choice of each kind applies, so that a slow read cannot override a later choice. */
const choices = { mode: new Latest(), environment: new Latest(), filter: new Latest() };

/** Sets the lighting mode, and keeps the user's offset from the mode's default exposure. */
export function setLightingMode(mode: LightingMode): Promise<void> {
  return choices.mode.run(async (signal) => {
    const { images, imageFiles } = getState();
    if (mode === 'filtered' && !images.filter) await chooseImage('filter', undefined);
    if (usesEnvironment({ mode }) && !images.environment)
      await chooseImage(
        'environment',
        imageFiles.environment.find(({ name }) => name === FIRST_ENVIRONMENT),
      );
    if (signal.aborted) return;
    editSession(({ lighting, tone }) => ({
      lighting: { ...lighting, mode },
      tone: { ...tone, exposure: tone.exposure - defaultExposure(lighting) + defaultExposure({ mode }) },
    }));
  });
}

/** The modes to which `lightWith` returns, so that a look at the other kind of light keeps a gobo or occlusion. */
const lastModes: Record<'directional' | 'environment', LightingMode> = {
  directional: 'directional',
  environment: 'environment',
};

/** Lights with the directional light or an environment map. With no file, the environment is white. */
export async function lightWith(source: 'directional' | FileRef | undefined): Promise<void> {
  const { lighting } = getState().session;
  lastModes[usesEnvironment(lighting) ? 'environment' : 'directional'] = lighting.mode;
  if (source === 'directional') return setLightingMode(lastModes.directional);
  const replaced = choices.mode.signal;
  await chooseImage('environment', source);
  if (!replaced.aborted) await setLightingMode(lastModes.environment);
}

/** Sets the environment map or the gobo. With no file, the environment is white and the gobo is a checker. */
export function chooseImage(use: ImageUse, file: FileRef | undefined): Promise<void> {
  return choices[use].run(async (signal) => {
    const image = await imageOf(use, file);
    if (!signal.aborted) adopt(use, file, image);
  });
}

async function imageOf(use: ImageUse, file: FileRef | undefined): Promise<Image> {
  if (file) return (await request('readImage', { path: file.path })).image;
  return use === 'filter' ? checker() : WHITE_ENVIRONMENT;
}

/** Reads the session's images where they differ from `before`. An unreadable one falls back to the built-in image. */
export async function restoreImages(before: LightingOptions): Promise<void> {
  const {
    session: { lighting },
    images,
    missing,
  } = getState();
  choices.mode.cancel();
  for (const use of ['environment', 'filter'] as const) {
    const file = lighting[use];
    const isInUse = use === 'filter' ? lighting.mode === 'filtered' : usesEnvironment(lighting);
    if (file?.path === before[use]?.path && (images[use] || !isInUse)) continue;
    await choices[use].run(async (signal) => {
      const readable = file && !missing.includes(file.path) ? file : undefined;
      const image =
        file || isInUse
          ? await imageOf(use, readable).catch(
              (error: unknown) => (notifyFailure(error), imageOf(use, undefined)),
            )
          : undefined;
      if (signal.aborted) return;
      if (file) listImage(use, file);
      setState((state) => ({ images: { ...state.images, [use]: image } }));
    });
  }
}

function listImage(use: ImageUse, file: FileRef): void {
  const { imageFiles } = getState();
  if (!imageFiles[use].some(({ path }) => path === file.path))
    setState({ imageFiles: { ...imageFiles, [use]: [...imageFiles[use], file] } });
}

/** Opens an image and lights with it. */
export async function openImage(file: FileRef, use: ImageUse): Promise<void> {
  const replaced = {
    mode: choices.mode.signal,
    environment: choices.environment.signal,
    filter: choices.filter.signal,
  };
  const { image, warnings } = await request('readImage', { path: file.path });
  notify(file.path, 'warning', warnings);
  listImage(use, file);
  if (replaced[use].aborted) return;
  choices[use].cancel();
  adopt(use, file, image);
  if (replaced.mode.aborted) return;
  if (use === 'filter') {
    setState({ wantedWidget: { id: 'cloud' } });
    await setLightingMode('filtered');
  } else if (!usesEnvironment(getState().session.lighting)) await setLightingMode('environment');
}

function adopt(use: ImageUse, file: FileRef | undefined, image: Image): void {
  setState(({ images }) => ({ images: { ...images, [use]: image } }));
  editGroup('lighting', { [use]: file });
}
