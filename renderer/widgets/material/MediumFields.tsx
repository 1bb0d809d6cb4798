import type { ReactElement } from 'react';
import type { Appearance } from '../../../core/optics/inversion';
import type { Material } from '../../../core/optics/material';
import { QUANTITIES } from '../../../core/session/quantities';
import { RgbSliders } from '../../controls/RgbSliders';
import { Slider } from '../../controls/Slider';

/** A material's reflectance and mean free path, and the way to set them. */
export interface AppearanceEditor {
  value: Appearance;
  initial?: Appearance;
  /** `boundary` changes η or g at the same time. */
  onChange: (appearance: Appearance, boundary?: Partial<Material>) => void;
}

interface Props {
  material: Material;
  /** The material that the reset buttons restore. */
  base?: Material;
  onChange: (change: Partial<Material>) => void;
  /** Takes the place of σa and σs. A new η or g then keeps the appearance, and changes the coefficients. */
  appearance?: AppearanceEditor;
  error?: string;
}

export function MediumFields({ material, base, onChange, appearance, error }: Props): ReactElement {
  return (
    <>
      {appearance
        ? (['reflectance', 'dmfp'] as const).map((key) => (
            <RgbSliders
              key={key}
              quantity={QUANTITIES[key]}
              value={appearance.value[key]}
              initial={appearance.initial?.[key]}
              onChange={(value) => appearance.onChange({ ...appearance.value, [key]: value })}
            />
          ))
        : (['sigmaA', 'sigmaS'] as const).map((key) => (
            <RgbSliders
              key={key}
              quantity={QUANTITIES[key]}
              value={material[key]}
              initial={base?.[key]}
              onChange={(value) => onChange({ [key]: value })}
            />
          ))}
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      {(['ior', 'g'] as const).map((key) => (
        <Slider
          key={key}
          quantity={QUANTITIES[key]}
          value={material[key]}
          initial={base?.[key]}
          onChange={(value) =>
            appearance ? appearance.onChange(appearance.value, { [key]: value }) : onChange({ [key]: value })
          }
        />
      ))}
    </>
  );
}
