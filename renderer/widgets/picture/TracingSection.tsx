import type { ReactElement } from 'react';
import { QUANTITIES, type Quantity } from '../../../core/session/quantities';
import { WORLD_QUANTITIES } from '../../../core/world/quantities';
import {
  DEFAULT_TRACING,
  DEFAULT_WORLD,
  isDenoised,
  isNoisy,
  isProgressive,
  showsLight,
  type Tracing,
} from '../../../core/world/world';
import { Checkbox, Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';

type KeyOf<Value> = { [Key in keyof Tracing]: Tracing[Key] extends Value ? Key : never }[keyof Tracing];

export const PATHS = { ...QUANTITIES.sphereSamples, label: 'Scene paths' };

const BUFFER_NAMES: Record<Tracing['buffer'], string> = {
  picture: 'The picture',
  normal: 'Normal',
  depth: 'Depth',
  material: 'Material colour',
  finish: 'Roughness and metal',
  shadow: 'Shadow',
  reflection: 'Reflection',
  motion: 'Motion',
};

export function LightRadius(): ReactElement {
  const angle = useSession(({ world }) => world.sharedLightAngle);
  return (
    <Slider
      quantity={WORLD_QUANTITIES.angle}
      value={angle}
      initial={DEFAULT_WORLD.sharedLightAngle}
      onChange={(sharedLightAngle) => editGroup('world', { sharedLightAngle })}
    />
  );
}

export function TracingSection(): ReactElement {
  const tracing = useSession((session) => session.tracing);
  const slider = (key: KeyOf<number>, quantity: Quantity): ReactElement => (
    <Slider
      quantity={quantity}
      value={tracing[key]}
      initial={DEFAULT_TRACING[key]}
      onChange={(value) => editGroup('tracing', { [key]: value })}
    />
  );
  const checkbox = (key: KeyOf<boolean>, label: string, help: string): ReactElement => (
    <Checkbox
      {...{ label, help }}
      value={tracing[key]}
      onChange={(value) => editGroup('tracing', { [key]: value })}
    />
  );

  const [isPath, isHybrid] = [tracing.renderer === 'path', tracing.renderer === 'hybrid'];
  return (
    <Section title="Renderer">
      <Select
        help="The truth, the classic ray tracer, or the fast one"
        label="Renderer"
        options={{ path: 'Path tracing', whitted: 'Whitted', hybrid: 'Hybrid, real time' }}
        value={tracing.renderer}
        onChange={(renderer) => editGroup('tracing', { renderer })}
      />
      {isHybrid && (
        <>
          <Select
            help="The picture, or one of the buffers that it is made from"
            label="Show"
            options={BUFFER_NAMES}
            value={tracing.buffer}
            onChange={(buffer) => editGroup('tracing', { buffer })}
          />
          <Select
            label="Effects"
            help="Sharp has hard shadows and mirror rays, and no noise. Sampled has soft shadows and blurred reflections."
            options={{ sharp: 'Sharp', sampled: 'Sampled' }}
            value={tracing.effects}
            onChange={(effects) => editGroup('tracing', { effects })}
          />
          {checkbox(
            'rasterize',
            'Rasterize',
            'Otherwise rays from the camera find the same surfaces, more slowly.',
          )}
        </>
      )}
      {isDenoised({ ...tracing, denoise: true }) &&
        checkbox(
          'denoise',
          'Denoise',
          'Filters what is shown while things move, and fades as samples add up',
        )}
      {isNoisy(tracing) &&
        checkbox(
          'progressive',
          'Progressive',
          'Adds samples while nothing moves. Otherwise every frame has the same few.',
        )}
      {showsLight(tracing) && slider(isProgressive(tracing) ? 'samples' : 'frameSamples', PATHS)}
      {!isHybrid && (
        <>
          {checkbox('stratified', 'Stratified', "Spreads a pixel's samples over a grid")}
          {tracing.stratified &&
            checkbox('jitter', 'Jitter', 'Puts each sample anywhere in its cell, not in the middle')}
          {slider('maxDepth', WORLD_QUANTITIES.maxDepth)}
          {slider('shadowDepth', WORLD_QUANTITIES.shadowDepth)}
        </>
      )}
      {isPath && (
        <>
          <Select
            label="Directions"
            help="How a path chooses where to go next. All three converge to the same picture."
            options={{ bsdf: 'By the BSDF', cosine: 'By the cosine', uniform: 'Uniformly' }}
            value={tracing.strategy}
            onChange={(strategy) => editGroup('tracing', { strategy })}
          />
          {checkbox('allLights', 'Sample all lights', 'At each surface, in place of one chosen at random')}
          {checkbox('roulette', 'Russian roulette', 'Ends dim paths at random, without bias')}
          {tracing.roulette && slider('rouletteDepth', WORLD_QUANTITIES.rouletteDepth)}
        </>
      )}
      {slider('resolution', { ...QUANTITIES.resolution, label: 'Scene rows' })}
    </Section>
  );
}
