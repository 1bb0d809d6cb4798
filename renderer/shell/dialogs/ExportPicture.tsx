import { type ReactElement, useEffect, useRef, useState } from 'react';
import { Cancelled, messageOf } from '../../../core/errors';
import { MAX_PICTURE_SIDE } from '../../../core/limits';
import type { Quantity } from '../../../core/session/quantities';
import { Select } from '../../controls/choices';
import { Slider } from '../../controls/Slider';
import { closeDialog } from '../../store/dialogs';
import { exportPicture } from '../../store/exports';
import type { Exportable } from '../../store/state';
import { Modal } from './Modal';

const SIDE: Omit<Quantity, 'label'> = {
  help: 'The size of the exported picture',
  unit: 'px',
  limits: [1, MAX_PICTURE_SIDE],
  slider: [64, 4096],
  logarithmic: true,
  integer: true,
};

export function ExportPicture({ name, still, size: shown }: Exportable): ReactElement {
  const [size, setSize] = useState(shown);
  const [extension, setExtension] = useState<'.png' | '.exr'>('.png');
  const [progress, setProgress] = useState<number>();
  const [error, setError] = useState<string>();
  const work = useRef<AbortController>(undefined);
  useEffect(() => () => work.current?.abort(), []);

  async function run(): Promise<void> {
    const { signal } = (work.current = new AbortController());
    setError(undefined);
    setProgress(0);
    try {
      await exportPicture(name, still, size, extension, { signal, onProgress: setProgress });
      if (!signal.aborted) closeDialog();
    } catch (fault) {
      if (!(fault instanceof Cancelled)) setError(messageOf(fault));
      setProgress(undefined);
    }
  }

  const buttons = (
    <>
      {progress !== undefined && <progress aria-label="Exporting" value={progress} />}
      <button
        type="button"
        className="text-button primary"
        disabled={progress !== undefined}
        onClick={() => void run()}
      >
        Export
      </button>
    </>
  );
  return (
    <Modal title={`Export the ${name}`} buttons={buttons}>
      <Slider
        quantity={{ ...SIDE, label: 'Width' }}
        value={size.width}
        initial={shown.width}
        onChange={(width) => setSize({ ...size, width })}
      />
      <Slider
        quantity={{ ...SIDE, label: 'Height' }}
        value={size.height}
        initial={shown.height}
        onChange={(height) => setSize({ ...size, height })}
      />
      <Select
        label="Format"
        help="An EXR has no exposure, view transform or denoising"
        options={{ '.png': 'PNG, as displayed', '.exr': 'EXR, linear' }}
        value={extension}
        onChange={setExtension}
      />
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
    </Modal>
  );
}
