import { Copy, Save, Undo2 } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import { isUntitled, type ModelEntry, sourceName } from '../../../core/session/session';
import { IconButton } from '../../controls/IconButton';
import { isUsable } from '../../store/models';
import { attempt } from '../../store/notices';
import {
  duplicateSource,
  editableEntries,
  editedEntry,
  editText,
  newSource,
  saveSource,
  showInEditor,
  textOf,
} from '../../store/sources';
import { type LoadedModel, useStore } from '../../store/state';
import { ModelParameters } from '../entries/ModelParameters';
import { Checks } from './Checks';
import { Code, type Problem } from './Code';
import { Preview } from './Preview';

function problemsOf(loaded: LoadedModel | undefined): Problem[] {
  if (loaded?.error) return [{ line: loaded.errorLine, severity: 'error', message: loaded.error }];
  return (loaded?.model?.warnings ?? []).map((message) => ({
    line: Number(/, line (\d+): /.exec(message)?.[1] ?? 1),
    severity: 'warning',
    message,
  }));
}

function FileTools({ entry }: { entry: ModelEntry }): ReactElement {
  const entries = useStore(useShallow(editableEntries));
  return (
    <>
      <select
        className="menu-select file-select"
        aria-label="File"
        value={entry.path}
        onChange={({ target }) => showInEditor(target.value)}
      >
        {entries.map((each) => (
          <option key={each.path} value={each.path}>
            {sourceName(each)}
            {each.text !== undefined && ' •'}
          </option>
        ))}
      </select>
      <IconButton
        icon={Save}
        label="Save the file (Ctrl+S in the text)"
        disabled={entry.text === undefined}
        onClick={() => attempt(saveSource(entry))}
      />
      <IconButton
        icon={Undo2}
        label="Go back to the saved file"
        disabled={entry.text === undefined || isUntitled(entry.path)}
        onClick={() => editText(entry.path, undefined)}
      />
      <IconButton icon={Copy} label="Duplicate the file" onClick={() => attempt(duplicateSource(entry))} />
    </>
  );
}

export function EditorWidget(): ReactElement {
  const entry = useStore(editedEntry);
  const loaded = useStore(({ library }) => entry && library[entry.path]);
  const text = useStore((state) => entry && textOf(state, entry));
  const problems = useMemo(() => problemsOf(loaded), [loaded]);
  return (
    <div className="widget">
      <div className="toolbar">
        {entry && <FileTools entry={entry} />}
        <span className="spacer" />
        <button type="button" className="text-button" onClick={() => attempt(newSource('analytic'))}>
          New model
        </button>
        <button type="button" className="text-button" onClick={() => attempt(newSource('brdf'))}>
          New BRDF
        </button>
      </div>
      <div className="widget-body">
        {entry && text !== undefined && (
          <>
            <Code
              key={entry.path}
              path={entry.path}
              {...{ text, problems }}
              onChange={(typed) => editText(entry.path, typed)}
              onSave={() => attempt(saveSource(entry))}
            />
            <div className="panel side-panel">
              <Preview entry={entry} />
              <Checks entry={entry} />
              <ModelParameters entry={entry} />
            </div>
          </>
        )}
      </div>
      <div className="status-bar">
        <span
          className="status-text"
          role="status"
          aria-label="Compiler"
          data-level={problems.at(0)?.severity}
          data-help={problems.at(0)?.message}
        >
          {problems.at(0)?.message ??
            (entry?.text === undefined
              ? entry?.path
              : 'It compiles. The edits are kept in the session until you save the file.')}
          {loaded?.error && isUsable(loaded) && ' · The last good version is in use.'}
        </span>
      </div>
    </div>
  );
}
