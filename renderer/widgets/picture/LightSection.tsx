import type { ReactElement } from 'react';
import type { ImageUse } from '../../../core/job/resources';
import { LIGHTING, type LightingMode, usesEnvironment } from '../../../core/session/lighting';
import { isTraced, reads, type View } from '../../../core/views';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { chooseImage, setLightingMode } from '../../store/lighting';
import { attempt } from '../../store/notices';
import { useSession, useStore } from '../../store/state';
import { CoatSelect } from '../entries/CoatSelect';
import { SettingField } from '../SettingField';

const { directional, environment } = LIGHTING.mode.options;
const IMAGES = {
  environment: { label: 'Environment', builtIn: 'white', help: 'Drop an .hdr or .exr file to add a map' },
  filter: {
    label: 'Gobo',
    builtIn: 'checker',
    help: 'The texture that the light projects. Drop an image to add one',
  },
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
  /** One view, or the two of a comparison. Only the fields that all of them support are shown. */
  views: View[];
}

export function LightSection({ views }: Props): ReactElement {
  return (
    <Section title="Light">
      <LightFields views={views} />
    </Section>
  );
}

export function LightFields({ views }: Props): ReactElement {
  const mode = useSession(({ lighting }) => lighting.mode);
  const inEnvironment = usesEnvironment({ mode });
  const hasShadowMaps = views.every((view) => reads(view, 'cloud.shadows'));
  const takesCoat = !views.some(isTraced);
  const hasCoat = useSession(({ coat }) => takesCoat && coat !== undefined);
  // The scene always shows specular reflection.
  const offersSpecular = !hasCoat && views.some((view) => view !== 'scene');
  // A comparison never has a background.
  const offersBackground = inEnvironment && views.length === 1;
  return (
    <>
      <Select<string>
        {...LIGHTING.mode}
        options={hasShadowMaps ? LIGHTING.mode.options : { directional, environment }}
        value={hasShadowMaps ? mode : inEnvironment ? 'environment' : 'directional'}
        onChange={(value) => attempt(setLightingMode(value as LightingMode))}
      />
      {hasShadowMaps && mode === 'filtered' && <ImageSelect use="filter" />}
      {hasShadowMaps && <SettingField of="cloud.shadows" />}
      {inEnvironment && <ImageSelect use="environment" />}
      {hasShadowMaps && <SettingField of="cloud.directions" />}
      {offersBackground && <SettingField of="lighting.background" />}
      {takesCoat && <CoatSelect />}
      {offersSpecular && <SettingField of="lighting.showsSurface" />}
    </>
  );
}
