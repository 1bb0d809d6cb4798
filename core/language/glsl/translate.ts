/** Translates desktop GLSL into GLSL ES 3.00 that can be pasted into any of the app's shaders. */
import { InputError } from '../../errors';
import type { Declaration, FunctionDefinition, Parameter, TopLevel } from './ast';
import type { Signature } from './builtins';
import { declareVariable, resolveType, variableCode } from './declarations';
import { withArraySuffix } from './expressions';
import { LOOP_COUNTER, RESET_LOOP_COUNTER } from './loop-guard';
import { lineMarker, mangle, mangleFunction } from './names';
import { parseProgram } from './parse';
import { PRELUDE } from './prelude';
import { preprocess } from './preprocess';
import { type ProgramContext, Scope } from './scope';
import { translateBlock } from './statements';
import type { Snippet } from './tokens';
import { sameType, type Struct, typeCode, typeLabel, type Value } from './types';

export interface TranslatedFunction extends Signature {
  name: string;
  line: number;
  /** Whether the body mentions each parameter. */
  uses: boolean[];
}

export interface Translation {
  /** The translated GLSL. It also defines `void initGlobals()`, which must run before any of the user's functions. */
  code: string;
  functions: TranslatedFunction[];
  hasLoops: boolean;
  warnings: { line: number; reason: string }[];
}

/** Translates the snippets as one program. `inputs` are the app's variables, which user declarations may shadow. */
export function translate(snippets: Snippet[], inputs: ReadonlyMap<string, Value>): Translation {
  return new Program(preprocess(snippets).flatMap(parseProgram), inputs).translate();
}

/**
 * Translates one program. Globals and functions may be used before their definitions, since sections come in
 * any order.
 */
class Program implements ProgramContext {
  private readonly globals = new Scope(this);
  private readonly undeclared: Set<TopLevel>;
  private readonly functions = new Map<FunctionDefinition, TranslatedFunction>();
  private readonly definitions: string[] = [];
  private readonly assignments: string[] = [];
  private readonly bodies: string[] = [];
  private readonly warnings = new Map<string, number>();
  private hasLoops = false;

  constructor(
    private readonly nodes: TopLevel[],
    private readonly inputs: ReadonlyMap<string, Value>,
  ) {
    this.undeclared = new Set(nodes);
  }

  translate(): Translation {
    for (const node of this.nodes) {
      if (node.kind === 'declaration') this.declareGlobals(node);
      else if (node.body) this.defineFunction(node);
    }
    const initGlobals = `\nvoid initGlobals() {${RESET_LOOP_COUNTER}${this.assignments.join('')}\n}`;
    return {
      code: [PRELUDE, LOOP_COUNTER, ...this.definitions, ...this.bodies, initGlobals].join(''),
      functions: [...this.functions.values()],
      hasLoops: this.hasLoops,
      warnings: [...this.warnings].map(([reason, line]) => ({ line, reason })),
    };
  }

  resolveGlobal(name: string): Value | Struct | undefined {
    const input = this.inputs.get(name);
    if (input) return input;
    const later = [...this.undeclared].find((node) => node.kind === 'declaration' && declares(node, name));
    if (later?.kind === 'declaration') this.declareGlobals(later);
    return this.globals.findLocal(name);
  }

  userFunctions(name: string): Signature[] {
    return this.nodes.flatMap((node) =>
      node.kind === 'function' && node.name === name && node.body ? [this.declareFunction(node)] : [],
    );
  }

  warn(line: number, reason: string): void {
    if (!this.warnings.has(reason)) this.warnings.set(reason, line);
  }

  noteLoop(): void {
    this.hasLoops = true;
  }

  private declareGlobals(node: Declaration): void {
    if (!this.undeclared.delete(node)) return;
    const type = resolveType(node.type, this.globals, this.definitions);
    const isInput = node.qualifiers.some((word) => ['uniform', 'in', 'varying', 'attribute'].includes(word));
    for (const declarator of node.declarators) {
      const { name, line } = declarator;
      const input = this.inputs.get(name);
      if (isInput && input && sameType(input.type, type)) continue;
      if (input?.code === mangle(name)) throw InputError.atLine(line, `'${name}' is already a parameter`);
      if (isInput && !declarator.initializer) {
        throw InputError.atLine(line, `nothing sets '${name}'; list it in the parameters section`);
      }

      const variable = declareVariable(node, type, declarator, this.globals);
      const { value, head, initializer } = variable;
      if (initializer && !initializer.constant) {
        this.definitions.push(`${lineMarker(line)}${head};`);
        this.assignments.push(`${lineMarker(line)}${value.code} = ${initializer.code};`);
      } else {
        this.definitions.push(lineMarker(line) + variableCode(variable));
      }
    }
  }

  private declareFunction(node: FunctionDefinition): TranslatedFunction {
    const known = this.functions.get(node);
    if (known) return known;
    const { name, line } = node;
    const parameters = node.parameters.map((parameter) => ({
      type: withArraySuffix(
        resolveType(parameter.type, this.globals, this.definitions),
        parameter.array,
        this.globals,
        line,
      ),
      direction: directionOf(parameter),
    }));
    const duplicate = [...this.functions.values()].find(
      (other) =>
        other.name === name &&
        other.parameters.length === parameters.length &&
        other.parameters.every(({ type }, index) => sameType(type, parameters[index].type)),
    );
    if (duplicate) {
      const types = parameters.map(({ type }) => typeLabel(type)).join(', ');
      throw InputError.atLine(line, `${name}(${types}) is already defined on line ${duplicate.line}`);
    }

    const returns = resolveType(node.returns, this.globals, this.definitions);
    const declared = { name, line, parameters, returns, code: mangleFunction(name), uses: [] };
    this.functions.set(node, declared);
    this.definitions.push(`${lineMarker(line)}${header(declared, node)};`);
    return declared;
  }

  private defineFunction(node: FunctionDefinition): void {
    const declared = this.declareFunction(node);
    const scope = this.globals.child(declared);
    for (const [index, { name, qualifiers }] of node.parameters.entries()) {
      if (name === undefined) continue;
      const { type } = declared.parameters[index];
      scope.declare(
        name,
        { code: mangle(name), type, constant: false, writable: !qualifiers.includes('const') },
        node.line,
      );
    }
    // The second pair of braces lets a local shadow a parameter, as older desktop GLSL allows.
    this.bodies.push(
      `${lineMarker(node.line)}${header(declared, node)} {${translateBlock(node.body ?? [], scope)}}`,
    );
    declared.uses = node.parameters.map(({ name }) => name !== undefined && scope.used.has(name));
  }
}

function declares({ type, declarators }: Declaration, name: string): boolean {
  return (type.members !== undefined && type.name === name) || declarators.some((each) => each.name === name);
}

function directionOf({ qualifiers }: Parameter): 'in' | 'out' | 'inout' {
  if (qualifiers.includes('out')) return qualifiers.includes('in') ? 'inout' : 'out';
  return qualifiers.includes('inout') ? 'inout' : 'in';
}

function header({ returns, code, parameters }: Signature, node: FunctionDefinition): string {
  const list = parameters.map(
    ({ type, direction }, index) =>
      `${direction} ${typeCode(type)} ${mangle(node.parameters[index].name ?? `${index}`)}`,
  );
  return `${typeCode(returns)} ${code}(${list.join(', ')})`;
}
