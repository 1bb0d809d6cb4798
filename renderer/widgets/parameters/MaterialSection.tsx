import { BookmarkPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import { selectedEntry } from '../../../core/session/session';
import { Checkbox } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { PresetSelect } from '../../controls/PresetSelect';
import { Section } from '../../controls/Section';
import { appearanceDisabledReason, setAppearance } from '../../store/appearance';
import { openDialog } from '../../store/dialogs';
import {
  baseMaterial,
  choosePreset,
  editedMaterial,
  editEntry,
  editSession,
  setMaterial,
} from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { MaterialEditor } from '../material/MaterialEditor';

export function MaterialSection(): ReactElement {
  const entry = useSession(selectedEntry);
  const material = useSession(editedMaterial);
  const mode = useSession((session) => session.materialMode);
  const presets = useStore((state) => state.presets);
  const base = useStore(baseMaterial);
  const reason = useStore(appearanceDisabledReason);
  const appearance = useStore((state) => state.appearance);
  const baseAppearance = useStore((state) => state.baseAppearance);
  const error = useStore((state) => state.appearanceError);

  return (
    <Section title="Material">
      <PresetSelect material={material} own={presets} onChange={choosePreset}>
        <IconButton
          icon={BookmarkPlus}
          label="Save as a preset"
          onClick={() => openDialog({ kind: 'savePreset' })}
        />
      </PresetSelect>
      <MaterialEditor
        material={material}
        base={base}
        onChange={setMaterial}
        mode={mode}
        onMode={(materialMode) => editSession({ materialMode })}
        appearance={appearance && { value: appearance, initial: baseAppearance, onChange: setAppearance }}
        appearanceError={error}
        disabled={reason ? { reason, isShown: entry !== undefined } : undefined}
      />
      {entry && (
        <Checkbox
          label={`For ${entry.name} only`}
          help="Otherwise all models share one material"
          value={entry.material !== undefined}
          onChange={(own) => editEntry(entry.path, { material: own ? material : undefined })}
        />
      )}
    </Section>
  );
}
