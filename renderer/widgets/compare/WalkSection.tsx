import type { ReactElement } from 'react';
import { DEFAULT_WALK_ROWS, walkRows } from '../../../core/comparison';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_TRACING } from '../../../core/world/world';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { PATHS } from '../picture/TracingSection';

const ROWS = { ...QUANTITIES.resolution, label: 'Render height' };

/** The samples are the scene's, whose own settings show them if it is on the other side. */
export function WalkSection({ hasSamples }: { hasSamples: boolean }): ReactElement {
  const samples = useSession(({ tracing }) => tracing.samples);
  const rows = useSession(walkRows);
  return (
    <Section title="Random walk">
      {hasSamples && (
        <Slider
          quantity={PATHS}
          value={samples}
          initial={DEFAULT_TRACING.samples}
          onChange={(value) => editGroup('tracing', { samples: value })}
        />
      )}
      <Slider
        quantity={ROWS}
        value={rows}
        initial={DEFAULT_WALK_ROWS}
        onChange={(resolution) => editGroup('compare', { resolution })}
      />
    </Section>
  );
}
