import { ArrowDown, ArrowUp, CopyPlus, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { withoutSkin } from '../../../core/optics/material';
import { REFERENCE_OPTIONS } from '../../../core/session/pencil';
import { QUANTITIES } from '../../../core/session/quantities';
import { type Layer, MAX_LAYERS, type Medium, transmits } from '../../../core/transport/medium';
import { Checkbox } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { PresetSelect } from '../../controls/PresetSelect';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editStack, setLayers } from '../../store/layers';
import { useStore } from '../../store/state';
import { MediumFields } from '../material/MediumFields';

export function LayerEditor({ stack }: { stack: Medium }): ReactElement {
  const outside = (key: 'above' | 'below'): ReactElement => (
    <Slider
      quantity={{
        ...QUANTITIES.ior,
        label: `η ${key}`,
        help: `The index of the clear medium ${key} the layers`,
      }}
      value={stack[key]}
      initial={1}
      onChange={(value) => editStack({ [key]: value })}
    />
  );
  return (
    <>
      {stack.layers.map((_, index) => (
        <LayerSection key={index} layers={stack.layers} index={index} />
      ))}
      <Section title="Surroundings">
        {outside('above')}
        {transmits(stack) && outside('below')}
      </Section>
    </>
  );
}

function LayerSection({ layers, index }: { layers: Layer[]; index: number }): ReactElement {
  const layer = layers[index];
  const name = `layer ${index + 1}`;
  const isLast = index === layers.length - 1;
  const edit = (change: Partial<Layer>): void => setLayers(layers.with(index, { ...layer, ...change }));
  const swapWith = (other: number): void => setLayers(layers.with(index, layers[other]).with(other, layer));
  return (
    <Section title={`Layer ${index + 1}`}>
      <div className="button-row">
        <IconButton
          icon={ArrowUp}
          label={`Move ${name} up`}
          disabled={index === 0}
          onClick={() => swapWith(index - 1)}
        />
        <IconButton
          icon={ArrowDown}
          label={`Move ${name} down`}
          disabled={isLast}
          onClick={() => swapWith(index + 1)}
        />
        <IconButton
          icon={CopyPlus}
          label={`Add a copy of ${name}`}
          disabled={layers.length >= MAX_LAYERS}
          onClick={() => setLayers(layers.toSpliced(index, 0, layer))}
        />
        <IconButton
          icon={Trash2}
          label={`Remove ${name}`}
          disabled={layers.length === 1}
          onClick={() => setLayers(layers.toSpliced(index, 1))}
        />
      </div>
      {isLast && (
        <Checkbox
          help="The layer has no bottom"
          label="Semi-infinite"
          value={layer.thickness === null}
          onChange={(endless) => edit({ thickness: endless ? null : REFERENCE_OPTIONS.thickness.default })}
        />
      )}
      {layer.thickness !== null && (
        <Slider
          quantity={QUANTITIES.thickness}
          value={layer.thickness}
          onChange={(thickness) => edit({ thickness })}
        />
      )}
      <PresetSelect
        own={useStore((state) => state.presets)}
        material={layer}
        onChange={(preset) => edit(withoutSkin(preset))}
      />
      <MediumFields material={layer} onChange={edit} />
    </Section>
  );
}
