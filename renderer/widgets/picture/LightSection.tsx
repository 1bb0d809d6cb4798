import type { ReactElement } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_SESSION } from '../../../core/session/session';
import { Checkbox, Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { chooseImage, setLightingMode } from '../../store/lighting';
import { attempt } from '../../store/notices';
import { editGroup } from '../../store/session';
import { type ImageUse, useSession, useStore } from '../../store/state';
import { CoatSelect } from '../entries/CoatSelect';

const SPHERE_MODES = { directional: 'Directional', environment: 'Environment' };
const CLOUD_MODES = {
  directional: 'Directional',
  filtered: 'Through a picture',
  environment: 'Environment',
  occluded: 'Environment, occluded',
};
const IMAGES = {
  environment: { label: 'Environment', builtIn: 'white', help: 'Drop an .hdr or .exr file to add a map' },
  filter: { label: 'Picture', builtIn: 'checker', help: 'Drop a PNG or JPEG file to add a picture' },
};

function ImageSelect({ use }: { use: ImageUse }): ReactElement {
  const { label, builtIn, help } = IMAGES[use];
  const files = useStore((state) => state.imageFiles[use]);
  return (
    <Select
      label={label}
      help={help}
      options={
        { '': builtIn, ...Object.fromEntries(files.map(({ path, name }) => [path, name])) } as Record<
          string,
          string
        >
      }
      value={useSession((session) => session.lighting[use]?.path ?? '')}
      onChange={(path) =>
        attempt(
          chooseImage(
            use,
            files.find((file) => file.path === path),
          ),
        )
      }
    />
  );
}

interface Props {
  /** Only the cloud has shadow maps, and takes a filter. */
  hasCloud: boolean;
  hasBackground?: boolean;
  hasSurface?: boolean;
  takesCoat?: boolean;
}

export function LightSection(props: Props): ReactElement {
  return (
    <Section title="Light">
      <LightFields {...props} />
    </Section>
  );
}

export function LightFields({
  hasCloud,
  hasBackground = true,
  hasSurface = true,
  takesCoat = hasSurface,
}: Props): ReactElement {
  const lighting = useSession((session) => session.lighting);
  const cloud = useSession((session) => session.cloud);
  const hasCoat = useSession(({ coat }) => takesCoat && coat !== undefined);
  const inEnvironment = usesEnvironment(lighting);
  return (
    <>
      {hasCloud ? (
        <Select
          help="What lights the object"
          label="Lighting"
          options={CLOUD_MODES}
          value={lighting.mode}
          onChange={(mode) => attempt(setLightingMode(mode))}
        />
      ) : (
        <Select
          help="What lights the object"
          label="Lighting"
          options={SPHERE_MODES}
          value={inEnvironment ? 'environment' : 'directional'}
          onChange={(mode) => attempt(setLightingMode(mode))}
        />
      )}
      {hasCloud && lighting.mode === 'filtered' && <ImageSelect use="filter" />}
      {hasCloud && !inEnvironment && (
        <Select
          label="Shadows"
          help="How the shadow map is read: once, on a grid, or at random over each sample's area"
          options={{ off: 'Off', offset: 'Offset', pcf: 'Percentage-closer', jittered: 'Jittered' }}
          value={cloud.shadows}
          onChange={(shadows) => editGroup('cloud', { shadows })}
        />
      )}
      {inEnvironment && (
        <>
          <ImageSelect use="environment" />
          <Slider
            quantity={QUANTITIES.rotation}
            value={lighting.rotation}
            initial={0}
            onChange={(rotation) => editGroup('lighting', { rotation })}
          />
        </>
      )}
      {hasCloud && lighting.mode === 'occluded' && (
        <Slider
          quantity={QUANTITIES.directions}
          value={cloud.directions}
          initial={DEFAULT_SESSION.cloud.directions}
          onChange={(directions) => editGroup('cloud', { directions })}
        />
      )}
      {inEnvironment && hasBackground && (
        <Checkbox
          help="Otherwise the background is black"
          label="Show as the background"
          value={lighting.background}
          onChange={(background) => editGroup('lighting', { background })}
        />
      )}
      {takesCoat && <CoatSelect />}
      {inEnvironment && hasSurface && !hasCoat && (
        <Checkbox
          label="Mirror it in the surface"
          help="What a smooth boundary reflects. The random walks also show light that passes unscattered."
          value={lighting.showsSurface}
          onChange={(showsSurface) => editGroup('lighting', { showsSurface })}
        />
      )}
    </>
  );
}
