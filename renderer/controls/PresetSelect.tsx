import type { ReactElement } from 'react';
import { type Material, presetMaterial, PRESETS, sameMaterial } from '../../core/optics/material';
import { Select } from './choices';

const OPTIONS = { custom: 'Custom', ...Object.fromEntries(PRESETS.map(({ name, label }) => [name, label])) };

export function PresetSelect({
  material,
  onChange,
}: {
  material: Material;
  onChange: (material: Material) => void;
}): ReactElement {
  return (
    <Select<string>
      label="Preset"
      help="Measured by Jensen et al. (2001)"
      options={OPTIONS}
      disabled={['custom']}
      value={PRESETS.find((preset) => sameMaterial(preset.material, material))?.name ?? 'custom'}
      onChange={(name) => onChange(presetMaterial(name))}
    />
  );
}
