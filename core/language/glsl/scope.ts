import { InputError } from '../../errors';
import type { Signature } from './builtins';
import { BUILTIN_TYPES, singlePrecisionOf, type Struct, type Type, type Value } from './types';

/** What a scope needs from the program around it. */
export interface ProgramContext {
  /** Resolves a name that no scope holds: an input from the app, or a global declared later in the file. */
  resolveGlobal(name: string): Value | Struct | undefined;
  userFunctions(name: string): Signature[];
  warn(line: number, reason: string): void;
  noteLoop(): void;
}

export class Scope {
  /** The names that have been looked up in this scope. */
  readonly used = new Set<string>();
  private readonly names = new Map<string, Value | Struct>();

  constructor(
    readonly program: ProgramContext,
    private readonly parent?: Scope,
    /** The enclosing function. */
    readonly enclosingFunction: Signature | undefined = parent?.enclosingFunction,
  ) {}

  child(enclosingFunction?: Signature): Scope {
    return new Scope(this.program, this, enclosingFunction);
  }

  declare(name: string, entry: Value | Struct, line: number): void {
    if (BUILTIN_TYPES.has(name)) throw InputError.atLine(line, `'${name}' is a type and cannot be a name`);
    if (this.names.has(name)) throw InputError.atLine(line, `'${name}' is already declared`);
    this.names.set(name, entry);
  }

  findLocal(name: string): Value | Struct | undefined {
    this.used.add(name);
    return this.names.get(name);
  }

  variable(name: string, line: number): Value {
    const entry = this.find(name);
    if (!entry) throw InputError.atLine(line, `'${name}' is not declared`);
    if ('fields' in entry) throw InputError.atLine(line, `'${name}' is a type, not a value`);
    return entry;
  }

  findType(name: string, line: number): Type | undefined {
    const builtin = BUILTIN_TYPES.get(name);
    if (builtin) return builtin;
    const single = singlePrecisionOf(name);
    if (single) {
      this.program.warn(line, 'WebGL2 has no double precision, so single precision is used');
      return single;
    }
    const entry = this.find(name);
    return entry && 'fields' in entry ? entry : undefined;
  }

  type(name: string, line: number): Type {
    const type = this.findType(name, line);
    if (type) return type;
    const reason = /^[iu]?sampler/.test(name) ? 'a model cannot use textures' : `'${name}' is not a type`;
    throw InputError.atLine(line, reason);
  }

  private find(name: string): Value | Struct | undefined {
    return this.findLocal(name) ?? (this.parent ? this.parent.find(name) : this.program.resolveGlobal(name));
  }
}
