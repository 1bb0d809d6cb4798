/** How CodeMirror reads, colours and edits a .bssrdf or a .brdf. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import {
  bracketMatching,
  HighlightStyle,
  indentUnit,
  StreamLanguage,
  type StreamParser,
  syntaxHighlighting,
} from '@codemirror/language';
import { shader } from '@codemirror/legacy-modes/mode/clike';
import { lintGutter } from '@codemirror/lint';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

interface ParserState {
  section: string;
  glsl: unknown;
}

/** The tokenizer: GLSL inside the code sections, and declarations outside them, where # starts a comment. */
const FILE: StreamParser<ParserState> = {
  startState: (indent) => ({ section: '', glsl: shader.startState?.(indent) }),
  copyState: ({ section, glsl }) => ({ section, glsl: { ...(glsl as object) } }),
  token(stream, state) {
    const marker = stream.sol() && stream.match(/^\s*::\s*(begin|end)\b\s*(\w*)/i);
    if (Array.isArray(marker)) {
      state.section = marker[1].toLowerCase() === 'begin' ? marker[2].toLowerCase() : '';
      return 'heading';
    }
    if (state.section && state.section !== 'parameters') return shader.token(stream, state.glsl);
    if (stream.match(/^(#|\/\/).*/)) return 'comment';
    if (stream.match(/^-?\.?\d\S*/)) return 'number';
    if (stream.match(/^(float|bool|color|choice)\b/)) return 'type';
    if (stream.match(/^\w+/)) return state.section ? null : 'keyword';
    stream.next();
    return null;
  },
  indent: (state, after, context) =>
    state.section ? (shader.indent?.(state.glsl, after, context) ?? null) : null,
  languageData: { commentTokens: { line: '//' } },
};

const COLORS = HighlightStyle.define([
  { tag: tags.heading, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.comment, color: '#8a929e' },
  { tag: [tags.keyword, tags.meta], color: '#d59ad0' },
  { tag: tags.typeName, color: '#6cc6d6' },
  { tag: [tags.number, tags.atom], color: '#b5d68a' },
  { tag: tags.standard(tags.variableName), color: '#e6cf8a' },
]);

const THEME = EditorView.theme(
  {
    '&': { height: '100%', background: 'var(--sunken)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': {
      fontFamily: "ui-monospace, Consolas, 'DejaVu Sans Mono', monospace",
      userSelect: 'text',
    },
    '.cm-gutters': { background: 'var(--sunken)', color: '#838a96' },
    '.cm-activeLine': { background: '#ffffff0a' },
  },
  { dark: true },
);

export const EDITOR_EXTENSIONS = [
  lintGutter(),
  lineNumbers(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSelectionMatches(),
  bracketMatching(),
  indentUnit.of('    '),
  StreamLanguage.define(FILE),
  syntaxHighlighting(COLORS),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
  EditorView.contentAttributes.of({
    tabindex: '0',
    'aria-label': 'Source',
    'aria-description': 'Escape and then Tab leaves the text.',
  }),
  EditorView.lineWrapping,
  THEME,
];
