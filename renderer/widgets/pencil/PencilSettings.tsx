import type { ReactElement } from 'react';
import { DEFAULT_REFERENCE } from '../../../core/session/pencil';
import { QUANTITIES } from '../../../core/session/quantities';
import { transmits } from '../../../core/transport/medium';
import { Checkbox, Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { setShape } from '../../store/layers';
import { referenceMedium } from '../../store/reference';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { LayerEditor } from './LayerEditor';

const SLIDERS = { theta: QUANTITIES.incidence, photons: QUANTITIES.photons, thickness: QUANTITIES.thickness };

export function PencilSettings(): ReactElement {
  const plot = useSession((session) => session.plot);
  const reference = useSession((session) => session.reference);
  const hasTwoSides = useSession((session) => transmits(referenceMedium(session)));
  const slider = (key: keyof typeof SLIDERS): ReactElement => (
    <Slider
      quantity={SLIDERS[key]}
      value={reference[key]}
      initial={DEFAULT_REFERENCE[key]}
      onChange={(value) => editGroup('reference', { [key]: value })}
    />
  );
  return (
    <div className="panel side-panel">
      <Section title="Plot">
        {slider('theta')}
        <Checkbox
          label="Signed cross-section"
          help="Shows both sides of an oblique beam, in place of the mean around it"
          value={plot.signed}
          onChange={(signed) => editGroup('plot', { signed })}
        />
        <Checkbox
          label="Multiply by radius"
          help="On linear axes, the area under a curve is then its share of the light"
          value={plot.timesRadius}
          onChange={(timesRadius) => editGroup('plot', { timesRadius })}
        />
        <Select
          help="How radii are spaced"
          label="Radius axis"
          options={{ linear: 'Linear', log: 'Logarithmic', sqrt: 'Square root' }}
          disabled={plot.signed ? ['log'] : []}
          value={plot.signed && plot.xScale === 'log' ? 'linear' : plot.xScale}
          onChange={(xScale) => editGroup('plot', { xScale })}
        />
        {hasTwoSides && (
          <Select
            help="The light that comes back, or that which passes through"
            label="Side"
            options={{ reflectance: 'Reflectance', transmittance: 'Transmittance' }}
            value={plot.side}
            onChange={(side) => editGroup('plot', { side })}
          />
        )}
      </Section>
      <Section title="Reference">
        <Select
          label="Scattering"
          help="Most diffusion models leave single scattering out"
          options={{ all: 'Single and multiple', multiple: 'Multiple alone' }}
          value={reference.multipleOnly ? 'multiple' : 'all'}
          onChange={(value) => editGroup('reference', { multipleOnly: value === 'multiple' })}
        />
        {slider('photons')}
        <Select
          help="The processor's threads, or the graphics card"
          label="Runs on"
          options={{ cpu: 'Processor', gpu: 'GPU' }}
          value={reference.backend}
          onChange={(backend) => editGroup('reference', { backend })}
        />
        <Select
          help="What the beam enters"
          label="Medium"
          options={{ halfSpace: 'Semi-infinite', slab: 'Slab', layers: 'Layers' }}
          value={reference.shape}
          onChange={setShape}
        />
        {reference.shape === 'slab' && slider('thickness')}
        {reference.shape === 'layers' && (
          <p className="hint">Layers belong to the reference. The models still use the material.</p>
        )}
      </Section>
      {reference.shape === 'layers' && reference.stack && <LayerEditor stack={reference.stack} />}
    </div>
  );
}
