import { InputError } from '../../core/errors';
import type { Vec3 } from '../../core/geometry/vector';
import { framed } from '../../core/session/camera';
import { editSession } from './session';

/** A visible picture. All share one camera, but each has its own subject and shape. */
export interface Framable {
  /** The picture with the highest priority is the one that is framed. */
  priority(): number;
  subject(): { points: Vec3[]; aspect: number };
}

const pictures = new Set<Framable>();

/** Offers a picture to `frameSelection`. Returns a function that withdraws it. */
export function offerFraming(picture: Framable): () => void {
  pictures.add(picture);
  return () => void pictures.delete(picture);
}

export function framePicture(picture: Framable): void {
  const { points, aspect } = picture.subject();
  editSession(({ camera }) => ({ camera: framed(camera, points, aspect) }));
}

export function frameSelection(): void {
  const picture = [...pictures].toSorted((a, b) => a.priority() - b.priority()).at(-1);
  if (!picture) throw new InputError('There is no picture on show to frame.');
  framePicture(picture);
}
