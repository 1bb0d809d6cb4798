import { type ReactElement, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { measuredProfile } from '../../../core/job/instances';
import { countOf, formatNumber } from '../../../core/numbers';
import { lastRadius } from '../../../core/profiles/measured';
import { materialOf, REFERENCE, selectedEntry } from '../../../core/session/session';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { applyFit, cancelFit, startFit } from '../../store/fit';
import { attempt } from '../../store/notices';
import { editEntry } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { FitResult } from './FitResult';

/** The selected measured profile: its unit, and fitting coefficients to it. */
export function MeasuredSection(): ReactElement | null {
  const entry = useSession(selectedEntry);
  const profile = useStore((state) => entry && measuredProfile(state, entry));
  const fitters = useStore(
    useShallow(({ session, library }) =>
      session.models.filter(
        ({ kind, path }) => kind === 'reference' || library[path]?.model?.attributes.includes('radial'),
      ),
    ),
  );
  const [chosen, setChosen] = useState(REFERENCE);
  const fitter = fitters.find(({ path }) => path === chosen) ?? fitters[0];
  const { g, ior } = useSession((session) => materialOf(session, fitter));
  const fit = useStore((state) =>
    state.fit?.profile === profile && state.fit?.fitter === fitter.path ? state.fit : undefined,
  );
  if (!entry || !profile) return null;

  return (
    <Section title={`Profile ${entry.name}`}>
      <p className="hint">
        {countOf(profile.radius.length, 'sample')} out to {formatNumber(lastRadius(profile))} mm.
        {!profile.statesUnit && ' The file names no unit.'}
      </p>
      {!profile.statesUnit && (
        <Select
          label="Unit"
          help="The unit of the radii; values are per unit²"
          options={{ um: 'µm', mm: 'mm', cm: 'cm', m: 'm', in: 'in' }}
          value={entry.unit ?? 'mm'}
          onChange={(unit) => editEntry(entry.path, { unit })}
        />
      )}
      <Select
        help="The model, or the reference, whose coefficients are fitted"
        label="Fit with"
        options={Object.fromEntries(fitters.map(({ path, name }) => [path, name]))}
        value={fitter.path}
        onChange={setChosen}
      />
      <div className="button-row">
        {fit && !fit.result && !fit.error ? (
          <>
            <progress aria-label="Fitting" />
            <button type="button" className="text-button" onClick={cancelFit}>
              Cancel the fit
            </button>
          </>
        ) : (
          <button type="button" className="text-button" onClick={() => attempt(startFit(entry, fitter))}>
            Fit σa and σs
          </button>
        )}
        {fit?.result && (
          <button type="button" className="text-button" onClick={applyFit}>
            Use as material
          </button>
        )}
      </div>
      {fit?.error && (
        <p className="field-error" role="alert">
          {fit.error}
        </p>
      )}
      {fit?.result ? (
        <FitResult fit={fit.result} />
      ) : (
        <p className="hint">
          The fit holds η at {formatNumber(ior)} and g at {formatNumber(g)}.
        </p>
      )}
    </Section>
  );
}
