import { BookmarkPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Material } from '../../../core/optics/material';
import { QUANTITIES } from '../../../core/session/quantities';
import { selectedEntry } from '../../../core/session/session';
import { SETTINGS } from '../../../core/session/settings';
import { Checkbox, Segmented } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { PresetSelect } from '../../controls/PresetSelect';
import { RgbSliders } from '../../controls/RgbSliders';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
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

export function MaterialSection(): ReactElement {
  const entry = useSession(selectedEntry);
  const material = useSession(editedMaterial);
  const presets = useStore((state) => state.presets);
  const base = useStore(baseMaterial);
  const disabledReason = useStore(appearanceDisabledReason);
  const byAppearance = useSession(({ materialMode }) => materialMode === 'appearance') && !disabledReason;
  const appearance = useStore((state) => (byAppearance ? state.appearance : undefined));
  const baseAppearance = useStore((state) => state.baseAppearance);
  const error = useStore((state) => state.appearanceError);

  // When editing by appearance, a new η or g keeps the appearance and changes the coefficients.
  const edit = (change: Partial<Material>): void =>
    appearance ? setAppearance(appearance, change) : setMaterial({ ...material, ...change });

  return (
    <Section title="Material">
      <PresetSelect material={material} own={presets} onChange={choosePreset}>
        <IconButton
          icon={BookmarkPlus}
          label="Save as a preset"
          onClick={() => openDialog({ kind: 'savePreset' })}
        />
      </PresetSelect>
      {entry && (
        <Checkbox
          label={`For ${entry.name} only`}
          help="Otherwise all models share one material"
          value={entry.material !== undefined}
          onChange={(own) => editEntry(entry.path, { material: own ? material : undefined })}
        />
      )}
      <Segmented
        {...SETTINGS.materialMode}
        disabled={disabledReason ? ['appearance'] : []}
        value={byAppearance ? 'appearance' : 'coefficients'}
        onChange={(materialMode) => editSession({ materialMode })}
      />
      {disabledReason && entry && <p className="hint">{disabledReason}</p>}
      {appearance
        ? (['reflectance', 'dmfp'] as const).map((key) => (
            <RgbSliders
              key={key}
              quantity={QUANTITIES[key]}
              value={appearance[key]}
              initial={baseAppearance?.[key]}
              onChange={(value) => setAppearance({ ...appearance, [key]: value })}
            />
          ))
        : (['sigmaA', 'sigmaS'] as const).map((key) => (
            <RgbSliders
              key={key}
              quantity={QUANTITIES[key]}
              value={material[key]}
              initial={base[key]}
              onChange={(value) => edit({ [key]: value })}
            />
          ))}
      {byAppearance && error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      {(['ior', 'g'] as const).map((key) => (
        <Slider
          key={key}
          quantity={QUANTITIES[key]}
          value={material[key]}
          initial={base[key]}
          onChange={(value) => edit({ [key]: value })}
        />
      ))}
    </Section>
  );
}
