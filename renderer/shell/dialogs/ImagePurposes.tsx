import { type ReactElement, useState } from 'react';
import type { ImagePurpose } from '../../../core/maps/image-purpose';
import { MAP_ROLES } from '../../../core/maps/map';
import { countOf } from '../../../core/numbers';
import { closeDialog } from '../../store/dialogs';
import type { Dialog, OpenedImage } from '../../store/state';
import { Modal } from './Modal';

const PURPOSES: Record<ImagePurpose, string> = {
  color: 'Colour map',
  meanFreePath: 'Mean free path map',
  normal: 'Normal map',
  roughness: 'Roughness map',
  environment: 'Environment',
  filter: 'Gobo',
  none: 'Leave it out',
};

function sizeOf({ size, tiles }: OpenedImage): string {
  return [size && `${size.width} × ${size.height}`, tiles > 0 && countOf(tiles, 'UDIM tile')]
    .filter(Boolean)
    .join(', ');
}

export function ImagePurposes({
  images,
  guesses,
  target,
  answer,
}: Extract<Dialog, { kind: 'imagePurposes' }>): ReactElement {
  const [purposes, setPurposes] = useState(guesses);
  // Each purpose takes one image, so the image that had it is left out.
  const choose = (index: number, purpose: ImagePurpose): void =>
    setPurposes(purposes.map((each, k) => (k === index ? purpose : each === purpose ? 'none' : each)));
  const hasMaps = MAP_ROLES.some((role) => purposes.includes(role));
  return (
    <Modal
      title={images.length > 1 ? 'What are these images?' : 'What is this image?'}
      buttons={
        <button type="submit" className="text-button primary">
          Use
        </button>
      }
      onSubmit={() => {
        answer(purposes);
        closeDialog();
      }}
    >
      {images.map((image, k) => (
        <div key={image.path} className="image-purpose">
          <span>
            {image.name} <span className="muted">{sizeOf(image)}</span>
          </span>
          <select
            aria-label={image.name}
            value={purposes[k]}
            onChange={(event) => choose(k, event.target.value as ImagePurpose)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter') return;
              event.preventDefault();
              event.currentTarget.form?.requestSubmit();
            }}
          >
            {Object.entries(PURPOSES).map(([purpose, label]) => (
              <option key={purpose} value={purpose}>
                {label}
              </option>
            ))}
          </select>
        </div>
      ))}
      {hasMaps && target.name && (
        <p className={target.hasUvs ? 'hint' : 'hint warning'}>
          A map goes on {target.name}
          {target.hasUvs ? '.' : ', which has no texture coordinates, so it will not show.'}
        </p>
      )}
    </Modal>
  );
}
