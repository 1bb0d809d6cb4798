import type { BrdfTable } from '../brdf/measured';
import { inFile } from '../errors';
import { LOOP_LIMIT_EXCEEDED, RESET_LOOP_COUNTER } from './glsl/loop-guard';
import { USER_SOURCE } from './glsl/names';
import { FLOAT, numeric, VEC3, VOID } from './glsl/types';
import type { ModelParameter } from './parameters';
import { type EntryPoint, findEntryPoint, readProgram } from './program';

/** A translated .bssrdf file. It is plain data, so it can cross the bridge. */
export interface Model {
  /** The file's name, for messages. */
  file: string;
  attributes: string[];
  parameters: ModelParameter[];
  /**
   * GLSL that defines `modelInit`, `modelBssrdf`, `modelRanAway` and, if the model is `invertible`,
   * `modelDiffuseReflectance`. It needs shaders/model/inputs.glsl.
   */
  glsl: string;
  /** The samples of a measured BRDF, which has no text. */
  table?: BrdfTable;
  /** Whether the model defines DiffuseReflectance, which albedo inversion needs. */
  invertible: boolean;
  /** Whether the model depends on distance alone, so that a lookup table can replace it. */
  tabulated: boolean;
  usesWi: boolean;
  hasLoops: boolean;
  warnings: string[];
}

const ATTRIBUTES = ['analytic', 'radial', 'no_wi', 'no_wo'];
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

const INIT: EntryPoint = { name: 'init', returns: VOID, parameters: [] };
const BSSRDF: EntryPoint = { name: 'Bssrdf', returns: VEC3, parameters: ['Xi', 'Wi', 'Xo', 'Wo'] };
const REFLECTANCE: EntryPoint = { name: 'DiffuseReflectance', returns: VEC3, parameters: ['AlphaPrime'] };

export function modelName(file: string): string {
  return file.replace(/\.[^.]*$/, '');
}

/** Reads the format of appendix A.2 of Bitterli, "BSSRDF Explorer" (2013). */
export function translateModel(text: string, file: string): Model {
  return inFile(file, () => {
    const dialect = { attributes: ATTRIBUTES, inputs: APP_INPUTS, main: BSSRDF };
    const { attributes, parameters, code, functions, main, hasLoops, warnings } = readProgram(
      text,
      file,
      dialect,
    );
    const init = findEntryPoint(functions, INIT);
    const reflectance = findEntryPoint(functions, REFLECTANCE);
    const usesWi = main.uses[1] && !attributes.includes('no_wi');
    const usesWo = main.uses[3] && !attributes.includes('no_wo');
    const glsl = [
      code,
      `#line ${main.line} ${USER_SOURCE}`,
      `void modelInit() { initGlobals(); ${init ? `${init.code}();` : ''} }`,
      `vec3 modelBssrdf(vec3 Xi, vec3 Wi, vec3 Xo, vec3 Wo) { ${RESET_LOOP_COUNTER} vec3 value = ${main.code}(Xi, Wi, Xo, Wo); return ${LOOP_LIMIT_EXCEEDED} ? vec3(0.0) : value; }`,
      `bool modelRanAway() { return ${LOOP_LIMIT_EXCEEDED}; }`,
      reflectance
        ? `vec3 modelDiffuseReflectance(vec3 albedo) { ${RESET_LOOP_COUNTER} return ${reflectance.code}(albedo); }`
        : '',
    ].join('\n');
    const tabulated = attributes.includes('radial') && !usesWi && !usesWo;
    return {
      file,
      attributes,
      parameters,
      glsl,
      invertible: reflectance !== undefined,
      tabulated,
      usesWi,
      hasLoops,
      warnings,
    };
  });
}
