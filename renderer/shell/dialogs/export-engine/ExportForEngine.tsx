import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { bssrdfOf } from '../../../../core/job/instances';
import { TYPICAL_THETA } from '../../../../core/optics/profile';
import { shownEntry } from '../../../../core/session/session';
import {
  ENGINE_EXPORTS,
  ENGINE_TARGETS,
  type EngineExport,
  type EngineTarget,
} from '../../../../core/techniques/engine-exports';
import { Select } from '../../../controls/choices';
import { onSharedGpu } from '../../../pipelines/gpu/shared-gpu';
import { techniqueWarnings } from '../../../pipelines/model/bssrdf-profile';
import { tabulateProfile } from '../../../pipelines/model/evaluate';
import { saveFile } from '../../../store/files';
import { attempt } from '../../../store/notices';
import { useSession, useStore } from '../../../store/state';
import { SettingFields } from '../../../widgets/SettingField';
import { useLatest } from '../../../widgets/use-latest';
import { useReference } from '../../../widgets/use-reference';
import { EnginePreview } from './EnginePreview';
import { Modal } from '../Modal';

const LABELS = Object.fromEntries(
  ENGINE_TARGETS.map((target) => [target, ENGINE_EXPORTS[target].label]),
) as Record<EngineTarget, string>;

/** The export of the selected model, or why there is none yet. The reference is exported once it has all its photons. */
function useEngineExport(target: EngineTarget): { exported?: EngineExport; message?: string } {
  const { session, library, referenceTable, referenceError } = useStore(
    useShallow((state) => ({
      session: state.session,
      library: state.library,
      referenceTable: state.reference?.running ? undefined : state.referenceTable,
      referenceError: state.referenceError,
    })),
  );
  const entry = shownEntry(session);
  useReference(entry?.kind === 'reference');
  const bssrdf = useMemo(
    () => bssrdfOf({ session, library, referenceTable }, entry),
    [session, library, referenceTable, entry],
  );
  const make = useCallback(async () => {
    if (!bssrdf || !entry) return undefined;
    const { scale, technique } = session;
    const profile = await onSharedGpu((gpu) => tabulateProfile(gpu, bssrdf, TYPICAL_THETA));
    const made = ENGINE_EXPORTS[target].make({
      model: entry.name,
      material: bssrdf.material,
      profile,
      scale,
      technique,
    });
    return { ...made, target, warnings: [...techniqueWarnings(bssrdf, profile, scale), ...made.warnings] };
  }, [bssrdf, entry, session, target]);
  const { value, error } = useLatest(make);
  if (!entry) return { message: 'Enable a model, or drop a .bssrdf file on the window.' };
  if (bssrdf) return value?.target === target ? { exported: value } : { message: error ?? 'Integrating…' };
  return {
    message: entry.kind === 'reference' ? (referenceError ?? 'Tracing photons…') : library[entry.path]?.error,
  };
}

/** Its fields are the session's own settings, so the views show what is exported. */
export function ExportForEngine({ initial }: { initial: EngineTarget }): ReactElement {
  const [target, setTarget] = useState(initial);
  const [chosen, setExtension] = useState('');
  const { formats, settings } = ENGINE_EXPORTS[target];
  const extension = chosen in formats ? chosen : Object.keys(formats)[0];
  const name = useSession((session) => shownEntry(session)?.name);
  const { exported, message } = useEngineExport(target);
  const save = async (): Promise<void> => {
    if (exported) await saveFile(`${name}-${target}${extension}`, await exported.encode(extension));
  };
  const buttons = (
    <button
      type="button"
      className="text-button primary"
      disabled={!exported}
      onClick={() => attempt(save())}
    >
      Save…
    </button>
  );
  return (
    <Modal
      title={`Export ${name ?? 'a model'} for a game engine`}
      className="wide"
      buttons={buttons}
      closeLabel="Close"
    >
      <div className="engine-export">
        <div>
          <Select
            label="Export"
            help="What the engine's technique needs"
            options={LABELS}
            value={target}
            onChange={setTarget}
          />
          <SettingFields of={[...settings, 'scale']} />
          <Select
            label="Format"
            help="Every format states the conventions"
            options={formats}
            value={extension}
            onChange={setExtension}
          />
          {exported?.warnings.map((warning) => (
            <p key={warning} className="hint" role="note">
              Note: {warning}.
            </p>
          ))}
        </div>
        {exported ? <EnginePreview exported={exported} /> : <p role="status">{message}</p>}
      </div>
      <dl className="engine-conventions" aria-label="Conventions">
        {Object.entries(exported?.description.conventions ?? {}).map(([topic, text]) => (
          <div key={topic}>
            <dt>{topic}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </Modal>
  );
}
