import type { ReactElement } from 'react';
import { WAVELENGTHS } from '../../../core/optics/spectrum';
import { type FluenceExtent, suggestedExtent } from '../../../core/profiles/fluence-grid';
import { FLUENCE_EXTENT, PLOT, REFERENCE_OPTIONS } from '../../../core/session/pencil';
import { transmits } from '../../../core/transport/medium';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { setShape } from '../../store/layers';
import { referenceMedium } from '../../store/reference';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { SettingField, SettingFields } from '../SettingField';
import { LayerEditor } from './LayerEditor';

export function PencilSettings(): ReactElement {
  const plot = useSession((session) => session.plot);
  const reference = useSession((session) => session.reference);
  const hasTwoSides = useSession((session) => transmits(referenceMedium(session)));
  const isSpectral = useSession((session) => referenceMedium(session).skin !== undefined);
  return (
    <div className="panel side-panel">
      <Section title="Plot">
        <SettingField of="reference.theta" />
        {plot.mode === 'profile' && (
          <>
            <SettingFields of={['plot.signed', 'plot.timesRadius']} />
            <Select
              {...PLOT.xScale}
              disabled={plot.signed ? ['log'] : []}
              value={plot.signed && plot.xScale === 'log' ? 'linear' : plot.xScale}
              onChange={(xScale) => editGroup('plot', { xScale })}
            />
          </>
        )}
        {plot.mode === 'fluence' && (
          <>
            <ExtentField axis="radius" />
            <ExtentField axis="depth" />
          </>
        )}
        {plot.mode !== 'fluence' && hasTwoSides && <SettingField of="plot.side" />}
      </Section>
      <Section title="Reference">
        <Select
          {...REFERENCE_OPTIONS.multipleOnly}
          options={{ all: 'Single and multiple', multiple: 'Multiple alone' }}
          value={reference.multipleOnly ? 'multiple' : 'all'}
          onChange={(value) => editGroup('reference', { multipleOnly: value === 'multiple' })}
        />
        <SettingFields of={['reference.photons', 'reference.backend']} />
        <Select {...REFERENCE_OPTIONS.shape} value={reference.shape} onChange={setShape} />
        <SettingField of="reference.thickness" />
        {isSpectral && (
          <p className="hint">
            The reference traces the two layers of the skin, at {WAVELENGTHS.length} wavelengths.
          </p>
        )}
        {reference.shape === 'layers' && (
          <p className="hint">Layers belong to the reference. The models still use the material.</p>
        )}
      </Section>
      {reference.shape === 'layers' && reference.stack && <LayerEditor stack={reference.stack} />}
    </div>
  );
}

/** One extent of the fluence picture. Once it is reset, it follows the medium again. */
function ExtentField({ axis }: { axis: keyof FluenceExtent }): ReactElement {
  const chosen = useSession((session) => session.plot.fluenceExtent);
  const suggested = useSession((session) => suggestedExtent(referenceMedium(session))[axis]);
  const choose = (value: number): void => {
    const { [axis]: _, ...other } = chosen ?? {};
    editGroup('plot', { fluenceExtent: value === suggested ? other : { ...other, [axis]: value } });
  };
  return (
    <Slider
      quantity={FLUENCE_EXTENT[axis]}
      value={chosen?.[axis] ?? suggested}
      initial={suggested}
      onChange={choose}
    />
  );
}
