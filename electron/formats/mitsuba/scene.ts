/** A Mitsuba scene with its includes and its `$` parameters expanded, and its references resolved. */
import { dirname, resolve } from 'node:path';
import type { FileRef } from '../../../core/bridge';
import { InputError } from '../../../core/errors';
import { requireAtMost } from '../../../core/limits';
import { MITSUBA_ROOTS } from '../materials/recognition';
import { errorAt, type MaterialSource } from '../materials/source';
import { parseXml, type XmlElement } from '../materials/xml';
import { isAbsolutePath } from '../meshes/file-maps';

/** Mitsuba 0.6 writes `intIOR` where later versions write `int_ior`. */
export const keyOf = (name = ''): string => name.replaceAll('_', '').toLowerCase();

/** Defaults may be made of each other, so without a limit a short file could fill the memory. */
const MAX_DEFAULT_LENGTH = 10_000;

export class MitsubaScene {
  /** Every element, in the order of the file. */
  readonly elements: XmlElement[] = [];
  /** Where the files that it names are sought. */
  readonly folders: string[];
  /** Whether it is for Mitsuba 0.x, whose media have other parameters and defaults. */
  isLegacy = false;
  private readonly defaults = new Map<string, string>();
  private readonly ids = new Map<string, XmlElement>();

  constructor(readonly source: MaterialSource) {
    this.folders = [dirname(source.file.path)];
  }

  async parse(text: string): Promise<void> {
    const root = parseXml(text);
    if (!MITSUBA_ROOTS.includes(root.tag))
      throw new InputError(
        `it is XML with the root <${root.tag}>, so it is neither a Mitsuba scene nor MaterialX`,
      );
    this.isLegacy = root.attributes.version?.startsWith('0.') ?? false;
    await this.expand(root, [this.source.file]);
  }

  /** An element's children, with each `<ref>` replaced by what it refers to under the reference's name. */
  childrenOf({ children }: XmlElement): XmlElement[] {
    return children.map((child) => {
      if (child.tag !== 'ref') return child;
      const { id = '', name } = child.attributes;
      const target = this.ids.get(id);
      // What a missing include defines is only missed if it is used.
      return target ? { ...target, attributes: { ...target.attributes, name } } : child;
    });
  }

  property(plugin: XmlElement, name: string): XmlElement | undefined {
    const found = this.childrenOf(plugin).find(({ attributes }) => keyOf(attributes.name) === keyOf(name));
    return found && requireResolved(found);
  }

  private async expand(element: XmlElement, parents: FileRef[]): Promise<void> {
    const { tag, attributes } = element;
    for (const [key, written = ''] of Object.entries(attributes)) attributes[key] = this.substituted(written);
    const { name = '', value = '', id, filename = '' } = attributes;
    const folder = dirname(element.file?.path ?? this.source.file.path);
    this.elements.push(element);
    if (tag === 'default') requireAtMost(value.length, MAX_DEFAULT_LENGTH, 'characters in a <default>');
    if (tag === 'default' && !this.defaults.has(name)) this.defaults.set(name, value);
    else if (tag === 'path' && !isAbsolutePath(value)) this.folders.push(resolve(folder, value));
    else if (tag === 'alias') {
      const target = this.ids.get(id ?? '');
      if (target) this.ids.set(attributes.as ?? '', target);
    } else if (tag === 'include') {
      const included = await this.source.include(filename, element, parents, [folder, ...this.folders]);
      if (!included) return;
      const root = parseXml(included.text, included.file);
      this.folders.push(dirname(included.file.path));
      await this.expand(root, [...parents, included.file]);
      // The included plugin takes the place of the tag. The plugins of an included scene are listed already.
      Object.assign(element, root, {
        attributes: { ...root.attributes, name: name || root.attributes.name },
      });
      this.elements.splice(this.elements.lastIndexOf(element), 1);
      return;
    } else if (tag !== 'ref' && id !== undefined) this.ids.set(id, element);
    for (const child of element.children) await this.expand(child, parents);
  }

  /** The longest name that has a default is taken. A parameter without one stays, and is an error only if it is used. */
  private substituted(text: string): string {
    return text.replaceAll(/\$(\w+)/g, (whole, word: string) => {
      for (let length = Math.min(word.length, 100); length > 0; length--) {
        const value = this.defaults.get(word.slice(0, length));
        if (value !== undefined) return value + word.slice(length);
      }
      return whole;
    });
  }
}

export function requireResolved(element: XmlElement): XmlElement {
  const { tag, attributes } = element;
  if (tag === 'ref') throw errorAt(element, `nothing has the id '${attributes.id}'`);
  const parameter = /\$\w+/.exec([attributes.value, attributes.type, attributes.filename].join());
  if (parameter) throw errorAt(element, `${parameter[0]} has no <default>`);
  return element;
}
