/** Loads the geometry, images and models of a session that has been replaced as a whole, as by opening or undo. */
import { sameValue } from '../../core/same-value';
import type { Session } from '../../core/session/session';
import { restoreGeometry } from './geometry';
import { restoreImages } from './lighting';
import { restoreModels } from './models';
import { getState } from './state';

const cloudOf = ({ geometry, cloud: { points, seed, fromFile } }: Session): unknown => [
  geometry,
  points,
  seed,
  fromFile,
];

export async function loadResources(before: Session): Promise<void> {
  const { session, geometry, loading } = getState();
  const needsCloud = !sameValue(cloudOf(session), cloudOf(before)) || !geometry || loading;
  await Promise.all([needsCloud && restoreGeometry(), restoreImages(before.lighting), restoreModels()]);
}
