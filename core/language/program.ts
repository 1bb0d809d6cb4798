/** What .bssrdf and .brdf files share: attributes, parameters, and sections of desktop GLSL. */
import { InputError, locate } from '../errors';
import { mangle } from './glsl/names';
import { translate, type TranslatedFunction, type Translation } from './glsl/translate';
import { BOOL, FLOAT, INT, sameType, type Type, typeCode, type Value, VEC3 } from './glsl/types';
import { type ModelParameter, parseParameters } from './parameters';
import { type FileSection, splitSections } from './sections';

const CODE_SECTIONS = ['initializer', 'diffusereflectance', 'shader'];
const PARAMETER_TYPES = { float: FLOAT, bool: BOOL, color: VEC3, choice: INT };

export interface EntryPoint {
  name: string;
  returns: Type;
  parameters: string[];
}

interface Dialect {
  attributes: string[];
  /** The variables that the app provides to the file's code. */
  inputs: Record<string, Type>;
  main: EntryPoint;
}

interface Program extends Pick<Translation, 'code' | 'functions' | 'hasLoops'> {
  attributes: string[];
  parameters: ModelParameter[];
  main: TranslatedFunction;
  warnings: string[];
}

/** The uniform that holds one of a file's own parameters. */
export function uniformName(parameter: ModelParameter): string {
  return mangle(parameter.name);
}

export function readProgram(text: string, file: string, dialect: Dialect): Program {
  const { attributes: words, attributeLine, sections } = splitSections(text);
  const attributes = words.map((word) => word.toLowerCase());
  if (!attributes.includes('analytic'))
    throw InputError.atLine(attributeLine, "the first line must list the attributes, among them 'analytic'");
  const parameters = parseParameters(sections.filter(({ name }) => name === 'parameters'));
  const translation = translateSections(sections, parameters, dialect.inputs);

  const main = findEntryPoint(translation.functions, dialect.main);
  if (!main) {
    const shader = sections.find(({ name }) => name === 'shader');
    const place = shader ? 'this section' : 'a section between ::begin shader and ::end shader';
    throw new InputError(
      `${place} must define ${signatureOf(dialect.main)}`,
      undefined,
      shader && shader.firstLine - 1,
    );
  }
  const unknown = attributes
    .filter((word) => !dialect.attributes.includes(word))
    .map((word) => ({ line: attributeLine, reason: `the attribute '${word}' is unknown and ignored` }));
  const uniforms = parameters.map(
    (each) => `uniform ${typeCode(PARAMETER_TYPES[each.type])} ${uniformName(each)};`,
  );
  return {
    ...translation,
    attributes: dialect.attributes.filter((word) => attributes.includes(word)),
    parameters,
    code: [...uniforms, translation.code].join('\n'),
    main,
    warnings: [...unknown, ...translation.warnings].map(({ line, reason }) => locate(reason, file, line)),
  };
}

function translateSections(
  sections: FileSection[],
  parameters: ModelParameter[],
  appInputs: Dialect['inputs'],
): Translation {
  const inputs = new Map<string, Value>();
  for (const [name, type] of Object.entries(appInputs))
    inputs.set(name, { code: name, type, constant: name === 'PI' });
  for (const parameter of parameters) {
    inputs.set(parameter.name, {
      code: uniformName(parameter),
      type: PARAMETER_TYPES[parameter.type],
      constant: false,
    });
  }

  const asWritten = sections.filter(({ name }) => CODE_SECTIONS.includes(name));
  const asAssembled = asWritten.toSorted(
    (a, b) => CODE_SECTIONS.indexOf(a.name) - CODE_SECTIONS.indexOf(b.name),
  );
  const attempt = (order: FileSection[]): Translation | InputError => {
    try {
      return translate(order, inputs);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error instanceof RangeError
        ? new InputError('an expression or macro is too long to translate')
        : error;
    }
  };

  // Only macros depend on the order of sections. The file's order is tried first, then that of CODE_SECTIONS,
  // in which a macro may be defined further down the file. If both fail and the first error names a macro,
  // the second error is the real one.
  const first = attempt(asWritten);
  if (!(first instanceof InputError)) return first;
  const second = attempt(asAssembled);
  if (!(second instanceof InputError)) return second;
  const macros = asWritten.flatMap(({ text }) =>
    Array.from(text.matchAll(/#\s*define\s+(\w+)/g), ([, name]) => `'${name}'`),
  );
  throw macros.some((name) => first.reason.includes(name)) ? second : first;
}

export function findEntryPoint(
  functions: TranslatedFunction[],
  entry: EntryPoint,
): TranslatedFunction | undefined {
  const named = functions.filter(({ name }) => name === entry.name);
  const match = named.find(
    ({ returns, parameters }) =>
      sameType(returns, entry.returns) &&
      parameters.length === entry.parameters.length &&
      parameters.every(({ type }) => sameType(type, VEC3)),
  );
  if (!match && named.length > 0)
    throw InputError.atLine(named[0].line, `declare this as ${signatureOf(entry)}`);
  return match;
}

function signatureOf({ name, returns, parameters }: EntryPoint): string {
  return `${typeCode(returns)} ${name}(${parameters.map((parameter) => `vec3 ${parameter}`).join(', ')})`;
}
