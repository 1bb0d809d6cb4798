import { inFile, InputError, locate } from '../errors';
import { mangle, USER_SOURCE } from './glsl/names';
import { translate, type TranslatedFunction, type Translation } from './glsl/translate';
import {
  BOOL,
  FLOAT,
  INT,
  numeric,
  sameType,
  type Type,
  typeCode,
  type Value,
  VEC3,
  VOID,
} from './glsl/types';
import { type ModelParameter, parseParameters } from './parameters';
import { type Section, splitSections } from './sections';

/** A .bssrdf file, translated. Plain data, so it can cross the bridge. */
export interface Model {
  /** The file's name, for messages. */
  file: string;
  attributes: string[];
  parameters: ModelParameter[];
  /** Defines `modelInit`, `modelBssrdf` and, if `invertible`, `modelDiffuseReflectance`. Needs shaders/model/inputs.glsl. */
  glsl: string;
  /** Has a DiffuseReflectance function. */
  invertible: boolean;
  /** Depends on distance alone, so a table can stand in for it. */
  tabulated: boolean;
  usesWi: boolean;
  hasLoops: boolean;
  warnings: string[];
}

const ATTRIBUTES = ['analytic', 'radial', 'no_wi', 'no_wo'];
const CODE_SECTIONS = ['initializer', 'diffusereflectance', 'shader'];
const PARAMETER_TYPES = { float: FLOAT, bool: BOOL, color: VEC3, choice: INT };
const APP_INPUTS = {
  SigmaA: VEC3,
  SigmaS: VEC3,
  G: FLOAT,
  IOR: FLOAT,
  PI: FLOAT,
  Ni: VEC3,
  No: VEC3,
  FresnelMoments: numeric('float', 2),
};

interface EntryPoint {
  name: string;
  returns: Type;
  parameters: string[];
}

const INIT: EntryPoint = { name: 'init', returns: VOID, parameters: [] };
const BSSRDF: EntryPoint = { name: 'Bssrdf', returns: VEC3, parameters: ['Xi', 'Wi', 'Xo', 'Wo'] };
const REFLECTANCE: EntryPoint = { name: 'DiffuseReflectance', returns: VEC3, parameters: ['AlphaPrime'] };

export function modelName(file: string): string {
  return file.replace(/\.[^.]*$/, '');
}

/** The uniform that holds one of a model's own parameters. */
export function uniformName(parameter: ModelParameter): string {
  return mangle(parameter.name);
}

/** Reads the format of appendix A.2 of Bitterli, "BSSRDF Explorer" (2013). */
export function translateModel(text: string, file: string): Model {
  return inFile(file, () => {
    const { attributes: words, attributeLine, sections } = splitSections(text);
    const attributes = words.map((word) => word.toLowerCase());
    if (!attributes.includes('analytic')) {
      throw InputError.atLine(
        attributeLine,
        "the first line must list the attributes, among them 'analytic'",
      );
    }
    const parameters = parseParameters(sections.filter(({ name }) => name === 'parameters'));
    const translation = translateSections(sections, parameters);

    const bssrdf = findEntryPoint(translation, BSSRDF);
    if (!bssrdf) {
      const shader = sections.find(({ name }) => name === 'shader');
      const place = shader ? 'this section' : 'a section between ::begin shader and ::end shader';
      throw new InputError(
        `${place} must define ${signatureOf(BSSRDF)}`,
        undefined,
        shader && shader.firstLine - 1,
      );
    }
    const init = findEntryPoint(translation, INIT);
    const reflectance = findEntryPoint(translation, REFLECTANCE);
    const usesWi = bssrdf.uses[1] && !attributes.includes('no_wi');
    const usesWo = bssrdf.uses[3] && !attributes.includes('no_wo');

    const unknown = attributes
      .filter((word) => !ATTRIBUTES.includes(word))
      .map((word) => ({ line: attributeLine, reason: `the attribute '${word}' is unknown and ignored` }));
    const glsl = [
      ...parameters.map((each) => `uniform ${typeCode(PARAMETER_TYPES[each.type])} ${uniformName(each)};`),
      translation.code,
      `#line ${bssrdf.line} ${USER_SOURCE}`,
      `void modelInit() { initGlobals(); ${init ? `${init.code}();` : ''} }`,
      `vec3 modelBssrdf(vec3 Xi, vec3 Wi, vec3 Xo, vec3 Wo) { return ${bssrdf.code}(Xi, Wi, Xo, Wo); }`,
      reflectance ? `vec3 modelDiffuseReflectance(vec3 albedo) { return ${reflectance.code}(albedo); }` : '',
    ].join('\n');
    return {
      file,
      attributes: ATTRIBUTES.filter((word) => attributes.includes(word)),
      parameters,
      glsl,
      invertible: reflectance !== undefined,
      tabulated: attributes.includes('radial') && !usesWi && !usesWo,
      usesWi,
      hasLoops: translation.hasLoops,
      warnings: [...unknown, ...translation.warnings].map(({ line, reason }) => locate(reason, file, line)),
    };
  });
}

function translateSections(sections: Section[], parameters: ModelParameter[]): Translation {
  const inputs = new Map<string, Value>();
  for (const [name, type] of Object.entries(APP_INPUTS))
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
  const attempt = (order: Section[]): Translation | InputError => {
    try {
      return translate(order, inputs);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error instanceof RangeError
        ? new InputError('an expression or macro is too long to translate')
        : error;
    }
  };

  // Only macros depend on the order. One that is defined further down the file still works if its
  // section comes earlier in CODE_SECTIONS; an error about such a macro then hides the real fault.
  const first = attempt(asWritten);
  if (!(first instanceof InputError)) return first;
  const second = attempt(asAssembled);
  if (!(second instanceof InputError)) return second;
  const macros = asWritten.flatMap(({ text }) =>
    Array.from(text.matchAll(/#\s*define\s+(\w+)/g), ([, name]) => `'${name}'`),
  );
  throw macros.some((name) => first.reason.includes(name)) ? second : first;
}

function findEntryPoint({ functions }: Translation, entry: EntryPoint): TranslatedFunction | undefined {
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
