import type { ReactElement } from 'react';
import type { SurfaceMaterial } from '../../../core/scene/scene';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';
import { Checkbox, Select } from '../../controls/choices';
import { RgbSliders } from '../../controls/RgbSliders';
import { Slider } from '../../controls/Slider';
import { editItem } from '../../store/scene';
import { useSession } from '../../store/state';

type Scalar = Exclude<keyof typeof MATERIAL_SETTINGS, 'kind' | 'color' | 'extinction' | 'emission'>;

/** The scalar parameters that have an effect on this material, which are the only ones shown. */
function scalarsOf({ kind, metallic, transmission, sheen, clearcoat }: SurfaceMaterial): Scalar[] {
  if (kind !== 'disney') return kind === 'rough' ? ['roughness'] : [];
  const isDiffuse = metallic < 1 && transmission < 1;
  const shown: Partial<Record<Scalar, boolean>> = {
    metallic: true,
    roughness: true,
    anisotropic: true,
    subsurface: isDiffuse,
    sheen: isDiffuse,
    sheenTint: isDiffuse && sheen > 0,
    clearcoat: true,
    clearcoatGloss: clearcoat > 0,
    ior: metallic < 1,
    transmission: metallic < 1,
    extinctionDistance: metallic < 1 && transmission > 0,
  };
  return (Object.keys(shown) as Scalar[]).filter((key) => shown[key]);
}

export function MaterialFields({ index }: { index: number }): ReactElement {
  const material = useSession(({ world }) => world.materials[index]);
  const edit = (change: Partial<SurfaceMaterial>): void => editItem('materials', index, change);
  const color = (key: 'color' | 'extinction' | 'emission'): ReactElement => (
    <RgbSliders
      quantity={MATERIAL_SETTINGS[key]}
      value={material[key]}
      initial={MATERIAL_SETTINGS[key].default}
      onChange={(value) => edit({ [key]: value })}
    />
  );
  const hasBaseColor = material.kind === 'disney' || material.kind === 'matte';
  const isEmissive = material.emission.some(Boolean);
  const scalars = scalarsOf(material);
  return (
    <>
      <Select {...MATERIAL_SETTINGS.kind} value={material.kind} onChange={(kind) => edit({ kind })} />
      {hasBaseColor ? (
        color('color')
      ) : (
        <p className="hint">Its interior medium is the material of the Parameters widget, at that scale.</p>
      )}
      {hasBaseColor && material.textures && <p className="hint">Its textures multiply these values.</p>}
      {scalars.map((key) => (
        <Slider
          key={key}
          quantity={MATERIAL_SETTINGS[key]}
          value={material[key]}
          initial={MATERIAL_SETTINGS[key].default}
          onChange={(value) => edit({ [key]: value })}
        />
      ))}
      {scalars.includes('extinctionDistance') && color('extinction')}
      {hasBaseColor && (
        <Checkbox
          help="The surface is emissive"
          label="Emits light"
          value={isEmissive}
          onChange={(value) => edit({ emission: value ? [1, 1, 1] : [0, 0, 0] })}
        />
      )}
      {hasBaseColor && isEmissive && color('emission')}
    </>
  );
}
