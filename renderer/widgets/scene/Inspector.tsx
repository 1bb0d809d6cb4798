import type { ReactElement } from 'react';
import { assetOf } from '../../../core/scene/assets';
import type { MeshShape, SceneLight, SceneObject, SceneSelection } from '../../../core/scene/scene';
import {
  DISTANT_LIGHT_SETTINGS,
  EMITTER_SETTINGS,
  OBJECT_SETTINGS,
  QUAD_LIGHT_SETTINGS,
} from '../../../core/scene/settings';
import { Select } from '../../controls/choices';
import { RgbSliders } from '../../controls/RgbSliders';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { VectorField } from '../../controls/VectorField';
import { chooseClip, editItem } from '../../store/scene';
import { useSession, useStore } from '../../store/state';
import { MaterialMaps } from '../maps/MaterialMaps';
import { InteriorFields } from './InteriorFields';
import { MaterialFields } from './MaterialFields';
import { SdfEditor } from './SdfEditor';

function NameField({ list, index }: SceneSelection): ReactElement {
  const name = useSession(({ world }) => world[list].at(index)?.name ?? '');
  return (
    <label className="row">
      <span className="row-label">Name</span>
      <input
        className="text-field"
        maxLength={200}
        value={name}
        onChange={({ target }) => editItem(list, index, { name: target.value })}
      />
    </label>
  );
}

function ClipSelect({ shape }: { shape: MeshShape }): ReactElement | undefined {
  const clips = useStore(({ assets }) => assetOf(shape, assets)?.rig?.clips) ?? [];
  if (clips.length < 2) return undefined;
  return (
    <Select
      label="Animation"
      help="For all parts of this file. Automatic plays the first, and any others that move other things."
      options={Object.fromEntries(['Automatic', ...clips.map(({ name }) => name)].entries())}
      value={String((shape.clip ?? -1) + 1)}
      onChange={(value) => chooseClip(shape.path, value === '0' ? undefined : Number(value) - 1)}
    />
  );
}

function SceneMaterial({ index }: { index: number }): ReactElement {
  return (
    <>
      <MaterialFields index={index} />
      <InteriorFields index={index} />
      <MaterialMaps index={index} />
    </>
  );
}

function ObjectFields({ object, index }: { object: SceneObject; index: number }): ReactElement {
  const materials = useSession(({ world }) => world.materials);
  const edit = (change: Partial<SceneObject>): void => editItem('objects', index, change);
  return (
    <>
      {(['position', 'rotation', 'size'] as const).map((key) => (
        <VectorField
          key={key}
          quantity={OBJECT_SETTINGS[key]}
          value={object[key]}
          onChange={(value) => edit({ [key]: value })}
        />
      ))}
      {object.shape.kind === 'field' && (
        <SdfEditor
          name={object.name}
          glsl={object.shape.glsl}
          onChange={(glsl) => edit({ shape: { kind: 'field', glsl } })}
        />
      )}
      {object.shape.kind === 'mesh' && <ClipSelect shape={object.shape} />}
      <Select
        help="What the object is made of; objects may share one"
        label="Material"
        options={Object.fromEntries(materials.map(({ name }, k) => [String(k), name]))}
        value={String(object.material)}
        onChange={(material) => edit({ material: Number(material) })}
      />
      <SceneMaterial index={object.material} />
    </>
  );
}

function LightFields({ light, index }: { light: SceneLight; index: number }): ReactElement {
  const editing =
    (key: string) =>
    (value: unknown): void =>
      editItem('lights', index, { [key]: value });
  return (
    <>
      {light.kind === 'square' ? (
        <>
          <VectorField
            quantity={QUAD_LIGHT_SETTINGS.position}
            value={light.position}
            onChange={editing('position')}
          />
          <VectorField
            quantity={QUAD_LIGHT_SETTINGS.rotation}
            value={light.rotation}
            onChange={editing('rotation')}
          />
          <Slider quantity={QUAD_LIGHT_SETTINGS.size} value={light.size} onChange={editing('size')} />
        </>
      ) : (
        (['theta', 'phi', 'angle'] as const).map((key) => (
          <Slider
            key={key}
            quantity={DISTANT_LIGHT_SETTINGS[key]}
            value={light[key]}
            onChange={editing(key)}
          />
        ))
      )}
      <Slider quantity={EMITTER_SETTINGS.intensity} value={light.intensity} onChange={editing('intensity')} />
      <RgbSliders quantity={EMITTER_SETTINGS.color} value={light.color} onChange={editing('color')} />
    </>
  );
}

export function Inspector(): ReactElement | undefined {
  const selection = useStore((state) => state.selection);
  const world = useSession((session) => session.world);
  if (!selection || selection.index >= world[selection.list].length) return undefined;
  const { list, index } = selection;
  return (
    <Section key={`${list} ${index}`} title="Inspector">
      <NameField {...selection} />
      {list === 'objects' && <ObjectFields object={world.objects[index]} index={index} />}
      {list === 'lights' && <LightFields light={world.lights[index]} index={index} />}
      {list === 'materials' && <SceneMaterial index={index} />}
    </Section>
  );
}
