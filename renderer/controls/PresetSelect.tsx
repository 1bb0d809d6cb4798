import type { ReactElement, ReactNode } from 'react';
import { type Material, type Preset, PRESETS, sameMaterial } from '../../core/optics/material';
import { Select } from './choices';

interface Props {
  material: Material;
  own: Preset[];
  onChange: (material: Material) => void;
  children?: ReactNode;
}

export function PresetSelect({ material, own, onChange, children }: Props): ReactElement {
  const presets = [...PRESETS, ...own.map((preset) => ({ ...preset, name: `own ${preset.name}` }))];
  return (
    <Select<string>
      label="Preset"
      help="The measured materials of Jensen et al. (2001), followed by your own presets"
      options={{ custom: 'Custom', ...Object.fromEntries(presets.map(({ name, label }) => [name, label])) }}
      disabled={['custom']}
      value={presets.findLast((preset) => sameMaterial(preset.material, material))?.name ?? 'custom'}
      onChange={(chosen) => onChange(presets.find(({ name }) => name === chosen)?.material ?? material)}
    >
      {children}
    </Select>
  );
}
