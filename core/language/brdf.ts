/** Translates the .brdf files of Disney's BRDF Explorer. */
import { inFile } from '../errors';
import { LOOP_LIMIT_EXCEEDED, RESET_LOOP_COUNTER } from './glsl/loop-guard';
import { USER_SOURCE } from './glsl/names';
import { FLOAT, VEC3 } from './glsl/types';
import type { Model } from './model';
import { type EntryPoint, readProgram } from './program';

const BRDF: EntryPoint = { name: 'BRDF', returns: VEC3, parameters: ['L', 'V', 'N', 'X', 'Y'] };

/** Translates a .brdf file into a `Model` whose GLSL defines `modelBrdf` in place of `modelBssrdf`. */
export function translateBrdf(text: string, file: string): Model {
  return inFile(file, () => {
    const { attributes, parameters, code, main, hasLoops, warnings } = readProgram(text, file, {
      attributes: ['analytic'],
      inputs: { IOR: FLOAT, PI: FLOAT },
      main: BRDF,
    });
    const glsl = [
      code,
      `#line ${main.line} ${USER_SOURCE}`,
      'void modelInit() { initGlobals(); }',
      `vec3 modelBrdf(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) { ${RESET_LOOP_COUNTER} vec3 value = ${main.code}(L, V, N, X, Y); return ${LOOP_LIMIT_EXCEEDED} ? vec3(0.0) : value; }`,
      `bool modelRanAway() { return ${LOOP_LIMIT_EXCEEDED}; }`,
    ].join('\n');
    return {
      file,
      attributes,
      parameters,
      glsl,
      hasLoops,
      warnings,
      invertible: false,
      tabulated: false,
      usesWi: true,
    };
  });
}
