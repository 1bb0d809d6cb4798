import { Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { isBundledWorkspace } from '../../../core/workspaces';
import { IconButton } from '../../controls/IconButton';
import { closeDialog } from '../../store/dialogs';
import { savePreset } from '../../store/exports';
import { editedMaterial } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { deleteWorkspace, saveWorkspace } from '../workspaces';
import { Modal } from './Modal';

interface Props {
  title: string;
  /** The names of what has been saved before. */
  names: string[];
  onSave: (name: string) => unknown;
  onDelete: (name: string) => unknown;
}

/** Asks for a name to save something under, and lists the earlier ones, which can be deleted. */
function SaveAs({ title, names, onSave, onDelete }: Props): ReactElement {
  const [typed, setTyped] = useState('');
  const [error, setError] = useState<string>();
  const taken = names.find((each) => each.toLowerCase() === typed.trim().toLowerCase());
  const name = taken ?? typed.trim();
  const fail = (fault: unknown): void => setError(messageOf(fault));
  const buttons = (
    <button type="submit" className="text-button primary" disabled={!name}>
      {taken ? 'Replace' : 'Save'}
    </button>
  );
  return (
    <Modal
      {...{ title, buttons }}
      onSubmit={() => void Promise.resolve(name).then(onSave).then(closeDialog, fail)}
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
      {names.map((each) => (
        <div key={each} className="button-row">
          <span className="spacer">{each}</span>
          <IconButton
            icon={Trash2}
            label={`Delete ${each}`}
            onClick={() => void Promise.resolve(each).then(onDelete).catch(fail)}
          />
        </div>
      ))}
    </Modal>
  );
}

export function SavePreset(): ReactElement {
  const [material, presets] = [useSession(editedMaterial), useStore((state) => state.presets)];
  return (
    <SaveAs
      title="Save the material as a preset"
      names={presets.map(({ name }) => name)}
      onSave={(name) => savePreset(name, material)}
      onDelete={(name) => savePreset(name)}
    />
  );
}

export function SaveWorkspace(): ReactElement {
  const { all } = useStore((state) => state.workspaces);
  return (
    <SaveAs
      title="Save the layout as a workspace"
      names={all.map(({ name }) => name).filter((name) => !isBundledWorkspace(name))}
      onSave={saveWorkspace}
      onDelete={deleteWorkspace}
    />
  );
}
