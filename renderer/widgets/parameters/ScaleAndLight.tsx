import type { ReactElement } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { lightWith } from '../../store/lighting';
import { attempt } from '../../store/notices';
import { useSession, useStore } from '../../store/state';
import { SettingFields } from '../SettingField';
import { RealSizeButton } from './RealSizeButton';

/** The values of the two choices that are no file. A file's value is its absolute path. */
const [DIRECTIONAL, WHITE] = ['directional', 'white'] as const;

function LightSource(): ReactElement {
  const files = useStore((state) => state.imageFiles.environment);
  const environments = [...files, { path: WHITE, name: WHITE }];
  return (
    <Select<string>
      label="Lit by"
      help="A directional light, or an environment map. Drop an .hdr or .exr file to add a map"
      options={{
        [DIRECTIONAL]: 'A directional light',
        ...Object.fromEntries(environments.map(({ path, name }) => [path, `Environment: ${name}`])),
      }}
      value={useSession(({ lighting }) =>
        usesEnvironment(lighting) ? (lighting.environment?.path ?? WHITE) : DIRECTIONAL,
      )}
      onChange={(value) =>
        attempt(lightWith(value === DIRECTIONAL ? DIRECTIONAL : files.find(({ path }) => path === value)))
      }
    />
  );
}

export function ScaleAndLight(): ReactElement {
  return (
    <Section title="Scale and light">
      <SettingFields of={['scale']} />
      <RealSizeButton />
      <LightSource />
      <SettingFields of={['light.theta', 'light.phi', 'lighting.rotation']} />
    </Section>
  );
}
