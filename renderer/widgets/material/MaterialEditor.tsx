import { type ReactElement, useState } from 'react';
import { type Material, withoutSkin } from '../../../core/optics/material';
import type { Session } from '../../../core/session/session';
import { SETTINGS } from '../../../core/session/settings';
import { fitSkin } from '../../../core/skin/fit';
import { DEFAULT_SKIN } from '../../../core/skin/skin';
import { Segmented } from '../../controls/choices';
import { MaterialSample } from './MaterialSample';
import { type AppearanceEditor, MediumFields } from './MediumFields';
import { SkinFields } from './SkinFields';

type Mode = Session['materialMode'];

interface Props {
  material: Material;
  base: Material;
  onChange: (material: Material) => void;
  mode: Mode;
  onMode: (mode: Mode) => void;
  appearance?: AppearanceEditor;
  appearanceError?: string;
  /** Why the material cannot be edited by its appearance, and whether to say so. */
  disabled?: { reason: string; isShown: boolean };
}

/** Edits a material by its coefficients, by its appearance, or as spectral skin. */
export function MaterialEditor(props: Props): ReactElement {
  const { material, base, onChange, mode, onMode, appearance, appearanceError, disabled } = props;
  const { skin } = material;
  // A look at the fitted coefficients does not lose the sliders' values.
  const [lastSkin, setLastSkin] = useState(DEFAULT_SKIN);
  if (skin && skin !== lastSkin) setLastSkin(skin);
  const byAppearance = mode === 'appearance' && !disabled;

  function choose(next: Mode | 'skin'): void {
    if (next === 'skin') return onChange(fitSkin(lastSkin).material);
    onChange(withoutSkin(material));
    onMode(next);
  }

  return (
    <>
      <MaterialSample material={material} />
      <Segmented<Mode | 'skin'>
        label={SETTINGS.materialMode.label}
        help={`${SETTINGS.materialMode.help}. Skin makes the material from melanin and blood.`}
        options={{ ...SETTINGS.materialMode.options, skin: 'Skin' }}
        disabled={disabled ? ['appearance'] : []}
        value={skin ? 'skin' : byAppearance ? 'appearance' : 'coefficients'}
        onChange={choose}
      />
      {skin ? (
        <SkinFields
          skin={skin}
          base={base.skin ?? DEFAULT_SKIN}
          onChange={(next) => onChange(fitSkin(next).material)}
        />
      ) : (
        <>
          {disabled?.isShown && <p className="hint">{disabled.reason}</p>}
          <MediumFields
            material={material}
            base={base}
            onChange={(change) => onChange({ ...material, ...change })}
            appearance={byAppearance ? appearance : undefined}
            error={byAppearance ? appearanceError : undefined}
          />
        </>
      )}
    </>
  );
}
