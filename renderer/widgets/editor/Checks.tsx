import { Check, Minus, X } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { useShallow } from 'zustand/shallow';
import { modelInstanceOf } from '../../../core/job/instances';
import type { ModelEntry } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { runChecks } from '../../pipelines/model/checks';
import { brdfInstanceOf } from '../../store/session';
import { useStore } from '../../store/state';
import { useLatest } from '../use-latest';

const MARKS = { true: [Check, 'passed'], false: [X, 'failed'], null: [Minus, 'noted'] } as const;

export function Checks({ entry }: { entry: ModelEntry }): ReactElement {
  const isBrdf = entry.kind === 'brdf';
  const instance = useStore(useShallow((state) => (isBrdf ? brdfInstanceOf : modelInstanceOf)(state, entry)));
  const { value: checks = [], error } = useLatest(
    useCallback(
      () => (instance ? onSharedGpu((gpu) => runChecks(gpu, instance, isBrdf)) : Promise.resolve([])),
      [instance, isBrdf],
    ),
  );
  return (
    <Section title="Checks, with the present material">
      <ul className="checks" aria-label="Checks">
        {checks.map(({ name, passed, detail }) => {
          const [Icon, outcome] = MARKS[String(passed) as keyof typeof MARKS];
          return (
            <li key={name} className={outcome} aria-label={`${name} ${outcome}`}>
              <Icon size={13} aria-hidden />
              <span>
                {name} <span className="muted">{detail}</span>
              </span>
            </li>
          );
        })}
      </ul>
      {error && <p className="field-error">{error}</p>}
    </Section>
  );
}
