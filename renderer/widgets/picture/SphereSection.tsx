import type { ReactElement } from 'react';
import { DEFAULT_SPHERE } from '../../../core/session/lighting';
import { QUANTITIES, type Quantity } from '../../../core/session/quantities';
import type { View } from '../../../core/views';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';

/** The settings of whichever spheres are among `views`. */
export function SphereSection({ views }: { views: View[] }): ReactElement {
  const sphere = useSession((session) => session.sphere);
  const [hasModel, hasReference] = [views.includes('sphere-model'), views.includes('sphere-reference')];
  const slider = (
    key: 'modelSamples' | 'referenceSamples' | 'resolution',
    quantity: Quantity,
  ): ReactElement => (
    <Slider
      quantity={quantity}
      value={sphere[key]}
      initial={DEFAULT_SPHERE[key]}
      onChange={(value) => editGroup('sphere', { [key]: value })}
    />
  );
  return (
    <Section title="Sphere">
      {hasModel && (
        <>
          <Select
            label="Sampling"
            help="Where light is looked for: mostly where the model's profile is large, or anywhere alike. Both are unbiased."
            options={{ importance: 'By importance', uniform: 'Uniform' }}
            value={sphere.sampling}
            onChange={(sampling) => editGroup('sphere', { sampling })}
          />
          {slider('modelSamples', QUANTITIES.sphereSamples)}
        </>
      )}
      {hasReference && (
        <>
          <Select
            help="The processor's threads, or the graphics card"
            label="Runs on"
            options={{ cpu: 'Processor', gpu: 'GPU' }}
            value={sphere.backend}
            onChange={(backend) => editGroup('sphere', { backend })}
          />
          {slider('referenceSamples', {
            ...QUANTITIES.sphereSamples,
            label: 'Paths',
            help: 'Random walks in each pixel and channel',
          })}
        </>
      )}
      {slider('resolution', QUANTITIES.resolution)}
    </Section>
  );
}
