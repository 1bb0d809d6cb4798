import { Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { IconButton } from '../../controls/IconButton';
import { closeDialog } from '../../store/dialogs';
import { savePreset } from '../../store/exports';
import { editedMaterial } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { Modal } from './Modal';

export function SavePreset(): ReactElement {
  const [material, presets] = [useSession(editedMaterial), useStore((state) => state.presets)];
  const [typed, setTyped] = useState('');
  const [error, setError] = useState<string>();
  const name = typed.trim();
  const fail = (fault: unknown): void => setError(messageOf(fault));
  const buttons = (
    <button type="submit" className="text-button primary" disabled={!name}>
      {presets.some((each) => each.name.toLowerCase() === name.toLowerCase()) ? 'Replace' : 'Save'}
    </button>
  );
  return (
    <Modal
      title="Save the material as a preset"
      buttons={buttons}
      onSubmit={() => void savePreset(name, material).then(closeDialog, fail)}
    >
      <input
        className="dialog-field"
        aria-label="Name"
        placeholder="Name"
        maxLength={100}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      {presets.map((preset) => (
        <div key={preset.name} className="button-row">
          <span className="spacer">{preset.name}</span>
          <IconButton
            icon={Trash2}
            label={`Delete ${preset.name}`}
            onClick={() => void savePreset(preset.name).catch(fail)}
          />
        </div>
      ))}
    </Modal>
  );
}
