import { Crosshair, Eye, EyeOff, RefreshCw, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { type ModelEntry, visibleEntries } from '../../../core/session/session';
import { IconButton } from '../../controls/IconButton';
import { Section } from '../../controls/Section';
import { chooseAndOpen } from '../../store/files';
import { closeModel, isUsable, reloadModel, revealModel, toggleSolo } from '../../store/models';
import { attempt } from '../../store/notices';
import { editEntry } from '../../store/session';
import { useSession, useStore } from '../../store/state';

export function ModelList(): ReactElement {
  const models = useSession((session) => session.models);
  return (
    <Section title="Models">
      <ul className="models" aria-label="Models">
        {models.map((entry) => (
          <ModelRow key={entry.path} entry={entry} />
        ))}
      </ul>
      <button type="button" className="text-button" onClick={() => attempt(chooseAndOpen())}>
        Open a model, profile or mesh…
      </button>
    </Section>
  );
}

function ModelRow({ entry }: { entry: ModelEntry }): ReactElement {
  const { path, name, color, enabled } = entry;
  const isBuiltIn = entry.kind === 'reference';
  const isSelected = useSession(({ selected }) => selected === path);
  const isSolo = useSession(({ solo }) => solo === path);
  const isDrawn = useSession((session) => visibleEntries(session).includes(entry));
  const loaded = useStore(({ library }) => library[path]);
  return (
    <li className="model" data-selected={isSelected} data-drawn={isDrawn}>
      <div className="model-line">
        <input
          type="color"
          aria-label={`Colour of ${name}`}
          value={color}
          onChange={({ target }) => editEntry(path, { color: target.value })}
        />
        <button
          type="button"
          className="model-name"
          title={path}
          aria-pressed={isSelected}
          onClick={() => revealModel(path)}
        >
          {name}
        </button>
        {entry.material && <span className="badge">own material</span>}
        <IconButton
          className="plain"
          icon={enabled ? Eye : EyeOff}
          label={`Enable ${name}`}
          pressed={enabled}
          onClick={() => editEntry(path, { enabled: !enabled })}
        />
        <IconButton
          icon={Crosshair}
          label={`Solo ${name}`}
          pressed={isSolo}
          onClick={() => toggleSolo(path)}
        />
        <IconButton
          icon={RefreshCw}
          label={`Reload ${name}`}
          disabled={isBuiltIn}
          onClick={() => attempt(reloadModel(path))}
        />
        <IconButton icon={X} label={`Close ${name}`} disabled={isBuiltIn} onClick={() => closeModel(path)} />
      </div>
      {loaded?.error && (
        <p className="field-error">
          {loaded.error}
          {isUsable(loaded) && <span className="hint"> The last good version is in use.</span>}
        </p>
      )}
    </li>
  );
}
