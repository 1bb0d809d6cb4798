import type { ReactElement } from 'react';
import type { SurfaceMaterial } from '../../../core/scene/scene';
import { DIFFUSE_TRANSMISSION_COLOR, MATERIAL_SETTINGS } from '../../../core/scene/settings';
import { Checkbox, Select } from '../../controls/choices';
import { RgbSliders } from '../../controls/RgbSliders';
import { Slider } from '../../controls/Slider';
import { editItem } from '../../store/scene';
import { useSession } from '../../store/state';

type Settings = typeof MATERIAL_SETTINGS;
type Scalar = {
  [Key in keyof Settings]: Settings[Key]['kind'] extends 'number' ? Key : never;
}[keyof Settings];

/** The scalar parameters that have an effect on this material, which are the only ones shown. */
function scalarsOf(material: SurfaceMaterial): Scalar[] {
  const { kind, metallic, transmission, sheen, clearcoat, specular, thin, diffuseTransmission } = material;
  if (kind !== 'disney') return kind === 'rough' ? ['roughness'] : [];
  const isDiffuse = metallic < 1 && transmission < 1;
  const shown: Partial<Record<Scalar, boolean>> = {
    metallic: true,
    roughness: true,
    anisotropic: true,
    specular: metallic < 1,
    specularTint: metallic < 1 && specular > 0,
    subsurface: isDiffuse && !(thin && diffuseTransmission === 1),
    sheen: isDiffuse,
    sheenTint: isDiffuse && sheen > 0,
    clearcoat: true,
    clearcoatGloss: clearcoat > 0,
    ior: metallic < 1,
    transmission: metallic < 1,
    extinctionDistance: metallic < 1 && transmission > 0 && !thin,
    diffuseTransmission: isDiffuse && thin,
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
  const slider = (key: Scalar): ReactElement => (
    <Slider
      key={key}
      quantity={MATERIAL_SETTINGS[key]}
      value={material[key]}
      initial={MATERIAL_SETTINGS[key].default}
      onChange={(value) => edit({ [key]: value })}
    />
  );
  const hasBaseColor = material.kind === 'disney' || material.kind === 'matte';
  const isEmissive = material.emission.some(Boolean);
  const scalars = scalarsOf(material);
  const { diffuseTransmissionColor } = material;
  const transmitsDiffusely = scalars.includes('diffuseTransmission') && material.diffuseTransmission > 0;
  return (
    <>
      <Select {...MATERIAL_SETTINGS.kind} value={material.kind} onChange={(kind) => edit({ kind })} />
      {hasBaseColor && color('color')}
      {hasBaseColor && material.textures && <p className="hint">Its textures multiply these values.</p>}
      {scalars.filter((key) => key !== 'diffuseTransmission').map(slider)}
      {scalars.includes('extinctionDistance') && color('extinction')}
      {scalars.includes('transmission') && (
        <Checkbox {...MATERIAL_SETTINGS.thin} value={material.thin} onChange={(thin) => edit({ thin })} />
      )}
      {scalars.includes('diffuseTransmission') && slider('diffuseTransmission')}
      {transmitsDiffusely && (
        <Checkbox
          help="Diffuse transmission has a colour of its own, in place of the base colour"
          label="Own transmitted colour"
          value={diffuseTransmissionColor !== undefined}
          onChange={(value) => edit({ diffuseTransmissionColor: value ? material.color : undefined })}
        />
      )}
      {transmitsDiffusely && diffuseTransmissionColor && (
        <RgbSliders
          quantity={DIFFUSE_TRANSMISSION_COLOR}
          value={diffuseTransmissionColor}
          onChange={(value) => edit({ diffuseTransmissionColor: value })}
        />
      )}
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
