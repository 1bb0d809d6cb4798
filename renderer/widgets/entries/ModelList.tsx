import { Crosshair, Eye, EyeOff, Pencil, RefreshCw, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { type ModelEntry, visibleEntries } from '../../../core/session/session';
import { IconButton } from '../../controls/IconButton';
import { Section } from '../../controls/Section';
import { chooseAndOpen } from '../../store/files';
import { closeModel, isUsable, reloadModel, revealModel, toggleSolo } from '../../store/models';
import { attempt } from '../../store/notices';
import { editEntry } from '../../store/session';
import { isEditable, showInEditor } from '../../store/sources';
import { useSession, useStore } from '../../store/state';

const LISTS = {
  models: ['Models', 'Open a model, profile or mesh…'],
  brdfs: ['BRDFs', 'Open a .brdf or MERL file…'],
};

export function ModelList({ list }: { list: keyof typeof LISTS }): ReactElement {
  const entries = useSession((session) => session[list]);
  const [title, invitation] = LISTS[list];
  return (
    <Section title={title}>
      <ul className="models" aria-label={title}>
        {entries.map((entry) => (
          <ModelRow key={entry.path} entry={entry} />
        ))}
      </ul>
      <button type="button" className="text-button" onClick={() => attempt(chooseAndOpen())}>
        {invitation}
      </button>
    </Section>
  );
}

function ModelRow({ entry }: { entry: ModelEntry }): ReactElement {
  const { path, name, color, enabled } = entry;
  const isBuiltIn = entry.kind === 'reference';
  const isBrdf = entry.kind === 'brdf';
  const isSelected = useSession(({ selected, brdfView }) => selected === path || brdfView.selected === path);
  const isSolo = useSession(({ solo }) => solo === path);
  const isDrawn = useSession((session) => (isBrdf ? enabled : visibleEntries(session).includes(entry)));
  const loaded = useStore(({ library }) => library[path]);
  const hasText = useStore((state) => isEditable(state, entry));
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
          data-help={path}
          aria-pressed={isSelected}
          onClick={() => revealModel(path)}
        >
          {name}
        </button>
        {entry.text !== undefined && <span className="badge">edited</span>}
        {entry.material && <span className="badge">own material</span>}
        <IconButton
          className="plain"
          icon={enabled ? Eye : EyeOff}
          label={`Enable ${name}`}
          pressed={enabled}
          onClick={() => editEntry(path, { enabled: !enabled })}
        />
        {!isBrdf && (
          <IconButton
            icon={Crosshair}
            label={`Solo ${name}`}
            pressed={isSolo}
            onClick={() => toggleSolo(path)}
          />
        )}
        <IconButton
          icon={Pencil}
          label={`Edit ${name}`}
          disabled={!hasText}
          onClick={() => showInEditor(path)}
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
