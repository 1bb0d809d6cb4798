import { historyField } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, EditorState } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { type ReactElement, useContext, useEffect, useRef } from 'react';
import { clamp } from '../../../core/numbers';
import { useStore } from '../../store/state';
import { WidgetContext } from '../widget-context';
import { EDITOR_EXTENSIONS } from './extensions';

export interface Problem {
  line?: number;
  severity: 'error' | 'warning';
  message: string;
}

interface Props {
  path: string;
  text: string;
  problems: Problem[];
  onChange: (text: string) => void;
  onSave: () => void;
}

const FROM_OUTSIDE = Annotation.define<boolean>();
/** The requests to show the editor that have been handled, so that each gives it the focus only once. */
const handledRequests = new WeakSet<object>();
/** Each file's cursor and undo history, for when its editor returns, as after a visit to another workspace. */
const closedStates = new Map<string, unknown>();
const KEPT_FIELDS = { history: historyField };

export function Code({ path, text, problems, ...callbacks }: Props): ReactElement {
  const { owner, visible } = useContext(WidgetContext);
  const element = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const latest = useRef({ text, ...callbacks });
  useEffect(() => {
    latest.current = { text, ...callbacks };
  });

  useEffect(() => {
    // CodeMirror uses LF, so a file that had CRLF line endings gets them back.
    const written = (typed: string): string =>
      latest.current.text.includes('\r\n') ? typed.replaceAll('\n', '\r\n') : typed;
    const listener = EditorView.updateListener.of(({ docChanged, state, transactions }) => {
      if (docChanged && !transactions.some((each) => each.annotation(FROM_OUTSIDE)))
        latest.current.onChange(written(state.doc.toString()));
    });
    const saving = keymap.of([{ key: 'Mod-s', run: () => (latest.current.onSave(), true) }]);
    const config = { doc: latest.current.text, extensions: [saving, EDITOR_EXTENSIONS, listener] };
    const fresh = EditorState.create(config);
    const kept = closedStates.has(path) && EditorState.fromJSON(closedStates.get(path), config, KEPT_FIELDS);
    const state = kept && kept.doc.eq(fresh.doc) ? kept : fresh;
    const editor = (view.current = new EditorView({ state, parent: element.current ?? undefined }));
    editor.dispatch({ scrollIntoView: true });
    return () => {
      closedStates.set(path, editor.state.toJSON(KEPT_FIELDS));
      editor.destroy();
    };
  }, [path]);

  useEffect(() => view.current?.setRoot(owner.document), [owner]);

  const wanted = useStore((state) => state.wantedWidget);
  useEffect(() => {
    if (!visible || wanted?.id !== 'editor' || handledRequests.has(wanted)) return;
    handledRequests.add(wanted);
    view.current?.focus();
  }, [wanted, visible]);

  useEffect(() => {
    const state = view.current?.state;
    if (state && !state.doc.eq(state.toText(text)))
      view.current?.dispatch({
        changes: { from: 0, to: state.doc.length, insert: text },
        annotations: FROM_OUTSIDE.of(true),
      });
  }, [text]);

  useEffect(() => {
    const state = view.current?.state;
    if (!state) return;
    const diagnostics = problems.map(({ line = 1, severity, message }) => {
      const { from, to, text: content } = state.doc.line(clamp(line, 1, state.doc.lines));
      return { from: from + Math.max(content.search(/\S/), 0), to, severity, message };
    });
    view.current?.dispatch(setDiagnostics(state, diagnostics));
  }, [problems]);

  return <div ref={element} className="code" />;
}
