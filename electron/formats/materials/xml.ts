/** XML as a tree of elements that know their lines. Text between tags is dropped, since neither format has any. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import type { FileRef } from '../../../core/bridge';
import { InputError, messageOf } from '../../../core/errors';
import { MAX_NESTING } from '../../../core/limits';
import { upperBound } from '../../../core/numbers';
import { errorAt, type Place } from './source';

export interface XmlElement extends Place {
  tag: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  parent?: XmlElement;
}

type ParsedNode = Record<string | symbol, unknown>;

const ATTRIBUTES = ':@';
const METADATA = XMLParser.getMetaDataSymbol() as symbol;

const PARSER = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignoreDeclaration: true,
  ignorePiTags: true,
  captureMetaData: true,
  maxNestedTags: MAX_NESTING,
});

/** Parses a document into its root element. `file` is given for an included file. */
export function parseXml(written: string, file?: FileRef): XmlElement {
  // MaterialX writes its file name tokens unescaped, which XML forbids.
  const text = written
    .replaceAll(/\r\n?/g, '\n')
    .replaceAll(/<(UDIM|UVTILE)>/gi, '&lt;$1&gt;')
    .trimEnd();
  if (/<!ENTITY/.test(text)) throw errorAt({ file }, 'it declares XML entities, which are not read');
  // Both programs' parsers take a declaration that is not at the very start, which the validator refuses.
  // oxlint-disable-next-line typescript/no-deprecated -- the parser alone accepts unclosed tags
  const verdict = XMLValidator.validate(text.replace(/<\?xml[^>\n]*>/, ''));
  if (verdict !== true) {
    const { msg, line } = verdict.err;
    // The validator lists the open tags, at line 1, if there are several at the end.
    if (msg.startsWith("Invalid '["))
      throw errorAt({ file }, 'it is cut short: its last tags are not closed');
    throw errorAt({ file, line }, `it is not well-formed XML: ${msg.replaceAll(/\s+/g, ' ').slice(0, 160)}`);
  }
  const lineStarts = Array.from(text.matchAll(/^/gm), ({ index }) => index);
  const elementsOf = (nodes: ParsedNode[], parent?: XmlElement): XmlElement[] =>
    nodes.flatMap((node) => {
      const tag = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? '#';
      if (tag.startsWith('#')) return [];
      const { startIndex = 0 } = (node[METADATA] ?? {}) as { startIndex?: number };
      const attributes = (node[ATTRIBUTES] ?? {}) as XmlElement['attributes'];
      const line = upperBound(lineStarts, startIndex);
      const element: XmlElement = { tag, attributes, children: [], parent, file, line };
      element.children = elementsOf(node[tag] as ParsedNode[], element);
      return [element];
    });
  try {
    const roots = elementsOf(PARSER.parse(text) as ParsedNode[]);
    if (roots.length !== 1) throw new InputError(`it has ${roots.length} root elements`);
    return roots[0];
  } catch (error) {
    throw errorAt({ file }, `it is not well-formed XML: ${messageOf(error).slice(0, 160)}`);
  }
}
