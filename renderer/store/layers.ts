import type { FileRef } from '../../core/bridge';
import { mediumOf, type ReferenceOptions } from '../../core/session/pencil';
import { REFERENCE } from '../../core/session/session';
import { inAir, type Layer, type Medium } from '../../core/transport/medium';
import { request } from '../host/host';
import { notify } from './notices';
import { referenceMedium } from './reference';
import { editEntry, editGroup } from './session';
import { getState } from './state';

/** The thickness, in mm, that a semi-infinite layer gets when another is put beneath it. */
const NEW_THICKNESS = 1;

/** Sets the reference's shape. The first stack of layers starts as the medium that was in use. */
export function setShape(shape: ReferenceOptions['shape']): void {
  const { session } = getState();
  editGroup('reference', {
    shape,
    stack:
      session.reference.stack ?? (shape === 'layers' ? inAir(referenceMedium(session).layers) : undefined),
  });
}

export function editStack(change: Partial<Medium>): void {
  const { session } = getState();
  editGroup('reference', { stack: { ...mediumOf(session.reference, session.material), ...change } });
}

/** Replaces the layers. Only the last may be semi-infinite, so any other gets a thickness. */
export function setLayers(layers: Layer[]): void {
  editStack({
    layers: layers.map((layer, index) =>
      index < layers.length - 1 ? { ...layer, thickness: layer.thickness ?? NEW_THICKNESS } : layer,
    ),
  });
}

export async function openLayers({ path }: FileRef): Promise<void> {
  const { medium, warnings } = await request('readLayers', { path });
  editGroup('reference', { shape: 'layers', stack: medium });
  editEntry(REFERENCE, { enabled: true });
  notify('layers', 'warning', warnings);
}
