import { InputError } from '../errors';
import type { Snippet } from './glsl/tokens';

export interface FileSection extends Snippet {
  /** The section's name, in lower case. */
  name: string;
}

export interface SectionedFile {
  /** The words of the first line that is neither blank nor a comment. */
  attributes: string[];
  attributeLine: number;
  sections: FileSection[];
}

const MARKER = /^\s*::\s*(begin|end)\b\s*(\w*)/i;

/** Splits a line into words, without its comment. Outside GLSL, both `#` and `//` start a comment. */
export function wordsOf(line: string): string[] {
  return line.replace(/(#|\/\/).*/, '').match(/\S+/g) ?? [];
}

/** Splits a file at its `::begin NAME` and `::end NAME` lines. Text between sections is ignored. */
export function splitSections(text: string): SectionedFile {
  const lines = text.split(/\r\n?|\n/);
  const first = Math.max(
    0,
    lines.findIndex((line) => wordsOf(line).length > 0),
  );
  const sections: FileSection[] = [];
  let open: { name: string; line: number } | undefined;
  for (const [index, content] of lines.entries()) {
    const marker = MARKER.exec(content);
    if (!marker) continue;
    const line = index + 1;
    const name = marker[2];
    if (marker[1].toLowerCase() === 'begin') {
      if (open) break;
      if (!name) throw InputError.atLine(line, '::begin needs the name of a section');
      open = { name, line };
    } else if (!open) {
      throw InputError.atLine(line, `this ::end has no ::begin`);
    } else if (name && name.toLowerCase() !== open.name.toLowerCase()) {
      throw InputError.atLine(line, `expected ::end ${open.name}, but found ::end ${name}`);
    } else {
      const body = lines.slice(open.line, index).join('\n');
      sections.push({ name: open.name.toLowerCase(), text: body, firstLine: open.line + 1 });
      open = undefined;
    }
  }
  if (open) throw InputError.atLine(open.line, `this section is never closed; add ::end ${open.name}`);
  return { attributes: wordsOf(lines[first]), attributeLine: first + 1, sections };
}
