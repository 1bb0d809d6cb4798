/** Text USD (usda). three's parser drops overs, variants and a primvar's interpolation, and accepts a cut file. */
import { posix } from 'node:path';
import {
  childPath,
  type ListOp,
  type Reference,
  type Spec,
  SPECIFIERS,
  type Specs,
  withoutVariants,
} from './layer';
import { TextScanner } from './text-scanner';

const LIST_EDITS = ['prepend', 'append', 'add', 'delete', 'reorder'];
const QUALIFIERS = ['custom', 'uniform', 'varying', 'config'];
/** Metadata that is a plain value, and whose name in a text file is that of its field. */
const PLAIN_FIELDS = ['defaultPrim', 'upAxis', 'metersPerUnit', 'active', 'interpolation', 'bindMaterialAs'];

export function parseText(text: string): Specs {
  return new TextParser(new TextScanner(text)).layer();
}

class TextParser {
  private readonly specs: Specs = new Map();

  constructor(private readonly scanner: TextScanner) {}

  layer(): Specs {
    this.metadata(this.specAt('/'), '/');
    while (this.scanner.token !== '') this.statement('/');
    return this.specs;
  }

  private specAt(path: string): Spec {
    const spec = this.specs.get(path) ?? {};
    this.specs.set(path, spec);
    return spec;
  }

  /** The metadata and the body of a prim or a variant. */
  private contents(path: string): void {
    this.metadata(this.specAt(path), path);
    this.scanner.expect('{');
    this.scanner.until('}', () => this.statement(path));
  }

  private statement(prim: string): void {
    const { scanner } = this;
    if (SPECIFIERS.includes(scanner.token)) return this.prim(prim);
    if (scanner.accept('variantSet')) return this.variantSet(prim);
    const edit = this.listEdit();
    if (
      edit === 'reorder' &&
      ['nameChildren', 'properties', 'rootPrims'].some((list) => scanner.accept(list))
    ) {
      scanner.expect('=');
      return void scanner.value();
    }
    if (prim === '/') throw scanner.error("'def', 'over' or 'class'");
    this.property(prim, edit);
  }

  private prim(parent: string): void {
    const { scanner } = this;
    const specifier = SPECIFIERS.indexOf(scanner.next());
    const typeName = scanner.atWord ? scanner.next() : undefined;
    const name = scanner.string();
    (this.specAt(parent).primChildren ??= []).push(name);
    Object.assign(this.specAt(childPath(parent, name)), { specifier, typeName });
    this.contents(childPath(parent, name));
  }

  private variantSet(prim: string): void {
    const { scanner } = this;
    const name = scanner.string();
    (this.specAt(prim).variantSetChildren ??= []).push(name);
    scanner.expect('=');
    scanner.expect('{');
    scanner.until('}', () => this.contents(`${prim}/{${name}=${scanner.string()}}`));
  }

  private property(prim: string, edit?: string): void {
    const { scanner } = this;
    while (QUALIFIERS.includes(scanner.token)) scanner.next();
    let typeName = scanner.word();
    if (scanner.accept('[')) typeName += `[${scanner.next()}`;
    const [name, suffix] = scanner.word().split('.') as [string, string?];
    if (!this.specs.has(`${prim}.${name}`)) (this.specAt(prim).properties ??= []).push(name);
    const spec = Object.assign(this.specAt(`${prim}.${name}`), { typeName });

    if (scanner.accept('=')) {
      if (typeName === 'rel') spec.targetPaths = this.edited(spec.targetPaths, edit, () => this.path(prim));
      else if (suffix === 'connect')
        spec.connectionPaths = this.edited(spec.connectionPaths, edit, () => this.path(prim));
      else if (suffix === 'timeSamples') spec.timeSamples = { values: this.timeSamples(typeName) };
      else if (suffix) scanner.skipBlock();
      else spec.default = this.value(typeName);
    }
    this.metadata(spec, prim);
  }

  private value(typeName: string): unknown {
    const value = this.scanner.value();
    if (!typeName.startsWith('quat') || !Array.isArray(value)) return value;
    return value.map((_, at): unknown => value[at % 4 === 3 ? at - 3 : at + 1]);
  }

  private timeSamples(typeName: string): unknown[] {
    const { scanner } = this;
    const samples: { time: number; value: unknown }[] = [];
    scanner.expect('{');
    scanner.until('}', () => {
      const time = Number(scanner.value());
      scanner.expect(':');
      samples.push({ time, value: this.value(typeName) });
    });
    return samples.toSorted((a, b) => a.time - b.time).map(({ value }) => value);
  }

  private metadata(spec: Spec, prim: string): void {
    const { scanner } = this;
    if (!scanner.accept('(')) return;
    scanner.until(')', () => {
      if (scanner.atString) return void scanner.next();
      const edit = this.listEdit();
      const key = scanner.word();
      scanner.expect('=');
      if (key === 'references' || key === 'payload')
        spec[key] = this.edited(spec[key], edit, () => this.reference(prim));
      else if (key === 'inherits' || key === 'specializes') {
        const field = key === 'inherits' ? 'inheritPaths' : key;
        spec[field] = this.edited(spec[field], edit, () => this.path(prim));
      } else if (key === 'subLayers') spec.subLayers = this.items(() => this.reference(prim).asset);
      else if (key === 'variants') Object.assign(spec, { variantSelection: scanner.value() });
      else if (PLAIN_FIELDS.includes(key)) Object.assign(spec, { [key]: scanner.value() });
      else if (scanner.token === '{') scanner.skipBlock();
      else scanner.value();
    });
  }

  private listEdit(): string | undefined {
    return LIST_EDITS.includes(this.scanner.token) ? this.scanner.next() : undefined;
  }

  private edited<T>(list: ListOp<T> | undefined, edit: string | undefined, item: () => T): ListOp<T> {
    const items = this.items(item);
    if (!edit) return { isExplicit: true, items, deleted: [] };
    const edited = list ?? { isExplicit: false, items: [], deleted: [] };
    if (edit === 'delete') return { ...edited, deleted: items };
    if (edit === 'prepend') return { ...edited, items: [...items, ...edited.items] };
    return edit === 'reorder' ? edited : { ...edited, items: [...edited.items, ...items] };
  }

  /** `None`, one item, or a list of them. */
  private items<T>(item: () => T): T[] {
    const { scanner } = this;
    if (scanner.accept('None')) return [];
    if (!scanner.accept('[')) return [item()];
    const items: T[] = [];
    scanner.until(']', () => items.push(item()));
    return items;
  }

  /** A path may be relative to the prim that holds it. */
  private path(prim: string): string {
    if (!/^<./.test(this.scanner.token)) throw this.scanner.error('a path in <>');
    const path = this.scanner.next().slice(1, -1);
    if (path === '' || path[0] === '/') return path;
    return posix.join(withoutVariants(prim), path).replace('/.', '.');
  }

  private reference(prim: string): Reference {
    const { scanner } = this;
    const asset = scanner.token[0] === '@' ? String(scanner.value()) : undefined;
    const path = asset === undefined || scanner.token[0] === '<' ? this.path(prim) : '';
    this.metadata({}, prim);
    return { asset: asset ?? '', path };
  }
}
