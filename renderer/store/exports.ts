import { InputError } from '../../core/errors';
import type { Material } from '../../core/optics/material';
import { request } from '../host/host';
import { saveFile } from '../host/local-files';
import type { Size } from '../pipelines/pipeline';
import type { Still, Watcher } from '../pipelines/still';
import { openDialog } from './dialogs';
import { getState, setState } from './state';

export function startPictureExport(offer = getState().exportable): void {
  const view = offer?.();
  if (!view) throw new InputError('There is no picture or plot on show to export.');
  openDialog({ kind: 'exportPicture', ...view });
}

export async function exportPicture(
  name: string,
  still: Still,
  size: Size,
  extension: '.png' | '.exr',
  watcher: Watcher,
): Promise<void> {
  const whole = await still(size, watcher);
  const picture = {
    ...whole,
    ...(extension === '.png' ? { linear: new Float32Array() } : { displayed: new Uint8Array() }),
  };
  const bytes = await request('encodePicture', {
    extension,
    picture: picture as typeof whole & { displayed: Uint8Array<ArrayBuffer> },
  });
  if (!watcher.signal.aborted) await saveFile(name.toLowerCase().replaceAll(' ', '-') + extension, bytes);
}

/** Saves a user preset. With no material, the preset is removed. */
export async function savePreset(name: string, material?: Material): Promise<void> {
  setState({ presets: await request('savePreset', { name, material }) });
}
