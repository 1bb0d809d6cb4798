import type { ReactElement } from 'react';
import { type Example, GALLERY } from '../../../core/gallery';
import { closeDialog } from '../../store/dialogs';
import { openExample } from '../../store/examples';
import { attempt } from '../../store/notices';
import { Modal } from './Modal';

const THUMBNAILS = import.meta.glob<string>('../../thumbnails/*.jpg', { eager: true, import: 'default' });

function Card({ example }: { example: Example }): ReactElement {
  const { name, title, lesson } = example;
  function open(): void {
    closeDialog();
    attempt(openExample(example));
  }
  return (
    <li className="example">
      <img src={THUMBNAILS[`../../thumbnails/${name}.jpg`]} alt="" />
      <button type="button" aria-describedby={`lesson-${name}`} onClick={open}>
        {title}
      </button>
      <span id={`lesson-${name}`} className="muted">
        {lesson}
      </span>
    </li>
  );
}

export function Gallery(): ReactElement {
  return (
    <Modal title="Gallery" className="gallery" closeLabel="Close">
      <p className="muted">Each example shows one thing. Undo brings your own work back.</p>
      <ul className="examples">
        {GALLERY.map((example) => (
          <Card key={example.name} example={example} />
        ))}
      </ul>
    </Modal>
  );
}
