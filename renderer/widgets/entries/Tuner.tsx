import { type ReactElement, useMemo, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { differsFromDefault, unwritableChoices } from '../../../core/language/defaults';
import { formatNumber } from '../../../core/numbers';
import { entryAt, type ModelEntry } from '../../../core/session/session';
import { formatPercent } from '../../../core/sweep/sweep';
import type { Tuning } from '../../../core/tuning/tune';
import { Segmented } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { attempt } from '../../store/notices';
import { saveDefaults } from '../../store/sources';
import { type TunerRun, type TunerTarget, useSession, useStore } from '../../store/state';
import {
  applyTuning,
  cancelTuning,
  isUntouched,
  setFixedParameters,
  startTuning,
  tunableParameters,
  unappliedValues,
} from '../../store/tuner';

interface Props {
  entry: ModelEntry | undefined;
  /** The target that is chosen at first. */
  initialTarget?: TunerTarget;
  /** Whether the section stays closed until the tuner is run. */
  closed?: boolean;
}

/** Fits a model's float parameters to the reference. It shows nothing for a model without any. */
export function Tuner({ entry, initialTarget = 'material', closed }: Props): ReactElement | null {
  const names = useStore(
    useShallow((state) => (entry ? tunableParameters(state, entry).map(({ name }) => name) : [])),
  );
  const fixed = useStore(({ fixedParameters }) => entry && fixedParameters[entry.path]) ?? [];
  const run = useStore(({ tunerRun }) => tunerRun);
  const ior = useSession(({ errorMap }) => errorMap.ior);
  const [chosen, setChosen] = useState(initialTarget);
  if (!entry || (names.length === 0 && !run?.progress)) return null;

  const own = run?.path === entry.path ? run : undefined;
  const target = own?.progress ? own.target : chosen;
  const isAnyFree = names.some((name) => !fixed.includes(name));
  return (
    <Section title="Tuner" closed={closed && !run}>
      <FreeParameters {...{ names, fixed }} onChange={(next) => setFixedParameters(entry.path, next)} />
      <div className="row tuner-row">
        <span className="row-label">Fit to</span>
        <Segmented
          label="Fit to"
          help={`The reference for the present material, or for every cell of the error map at η ${formatNumber(ior)}`}
          options={{ material: 'Material', map: 'Error map' }}
          value={target}
          disabled={own?.progress ? ['material', 'map'] : []}
          onChange={setChosen}
        />
      </div>
      <div className="button-row tuner-actions">
        {/* One button starts and cancels, so that it keeps the keyboard's focus. */}
        <button
          type="button"
          className="text-button"
          data-help={run?.progress ? undefined : 'Finds the values with the least profile error'}
          disabled={!run?.progress && !isAnyFree}
          onClick={run?.progress ? cancelTuning : () => attempt(startTuning(entry.path, target))}
        >
          {run?.progress ? 'Cancel' : 'Tune'}
        </button>
        {run?.progress ? <Running run={run} isOwn={run === own} /> : <SaveDefaults entry={entry} />}
      </div>
      {own?.error && (
        <p className="field-error" role="alert">
          {own.error}
        </p>
      )}
      <div role="status" aria-label="Tuning result">
        {own?.result && <Result run={own} result={own.result} />}
      </div>
    </Section>
  );
}

function FreeParameters({
  names,
  fixed,
  onChange,
}: {
  names: string[];
  fixed: string[];
  onChange: (fixed: string[]) => void;
}): ReactElement {
  const areAllFree = names.every((name) => !fixed.includes(name));
  return (
    <div className="row tuner-row">
      <span className="row-label" data-help="The parameters that the tuner may change">
        Free
      </span>
      <div className="tuner-free" role="group" aria-label="Free parameters">
        {names.map((name) => (
          <label key={name} className="checkbox" data-help={name}>
            <input
              type="checkbox"
              aria-label={`Free ${name}`}
              checked={!fixed.includes(name)}
              onChange={({ target }) =>
                onChange(target.checked ? fixed.filter((each) => each !== name) : [...fixed, name])
              }
            />
            <span>{name}</span>
          </label>
        ))}
        {names.length > 3 && (
          <button type="button" className="tuner-all" onClick={() => onChange(areAllFree ? names : [])}>
            {areAllFree ? 'Free none' : 'Free all'}
          </button>
        )}
      </div>
    </div>
  );
}

function Running({ run: { path, progress }, isOwn }: { run: TunerRun; isOwn: boolean }): ReactElement {
  const name = useSession((session) => entryAt(session, path)?.name);
  return (
    <>
      <progress aria-label="Tuning" value={progress?.fraction} />
      <span className="tuner-stage">{isOwn ? progress?.stage : `Tuning ${name}`}</span>
    </>
  );
}

function SaveDefaults({ entry }: { entry: ModelEntry }): ReactElement {
  const loaded = useStore(({ library }) => library[entry.path]);
  const parameters = loaded?.model?.parameters ?? [];
  const choices = unwritableChoices(parameters, entry.parameters);
  const canSave =
    !loaded?.error &&
    parameters.some((each) => each.type !== 'choice' && differsFromDefault(each, entry.parameters));
  const help =
    "Writes the present values into the model's file as its defaults. A bundled model goes to a new file.";
  return (
    <button
      type="button"
      className="text-button"
      data-help={choices.length > 0 ? `${help} A file cannot hold ${choices.join(' or ')}.` : help}
      disabled={!canSave}
      onClick={() => attempt(saveDefaults(entry.path))}
    >
      Save as defaults
    </button>
  );
}

function Result({ run, result }: { run: TunerRun; result: Tuning }): ReactElement {
  const state = useStore(useShallow(({ session, library, tunerRun }) => ({ session, library, tunerRun })));
  const { isCurrent, canApply } = useMemo(
    () => ({
      isCurrent: isUntouched(state, run, result.parameters) || isUntouched(state, run, {}),
      canApply: Object.keys(unappliedValues(state)).length > 0,
    }),
    [state, run, result],
  );
  const [{ ior }] = run.materials;
  return (
    <>
      <div className="row tuner-row">
        <span
          className="row-label"
          data-help="The share of the light that the model misplaces, before and after"
        >
          {run.target === 'map' ? 'Mean error' : 'Profile error'}
        </span>
        <div className="tuner-errors" data-stale={!isCurrent}>
          <span>
            {formatPercent(result.before)} → <strong>{formatPercent(result.after)}</strong>
          </span>
          {canApply && (
            <button
              type="button"
              className="text-button"
              data-help="Gives the model the tuned values"
              onClick={applyTuning}
            >
              Apply
            </button>
          )}
        </div>
      </div>
      {run.target === 'map' && (
        <p className="hint">
          Over the error map's {run.materials.length} media, at η {formatNumber(ior)}.
        </p>
      )}
      {!isCurrent && (
        <p className="hint">The model, its values or the medium have changed since this run began.</p>
      )}
      {result.notes.map((note) => (
        <p key={note} className="hint warning">
          {note}.
        </p>
      ))}
    </>
  );
}
