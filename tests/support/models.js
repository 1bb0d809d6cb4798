import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { translateBrdf } from '../../core/language/brdf';
import { translateModel } from '../../core/language/model';
import { ROOT } from './files';

export const modelAt = (path) => translateModel(readFileSync(path, 'utf8'), basename(path));
export const bundledModel = (name) => modelAt(join(ROOT, 'bssrdfs', `${name}.bssrdf`));

/** A .bssrdf file whose Bssrdf has this body. `above` starts on line 3; without it, the body is on line 5. */
export function modelText(
  body,
  { above = '', attributes = 'analytic radial no_wi no_wo', sections = '' } = {},
) {
  return `${attributes}
::begin shader
${above}
vec3 Bssrdf(vec3 Xi, vec3 Wi, vec3 Xo, vec3 Wo) {
${body}
}
::end shader
${sections}`;
}

export const modelOf = (body, options) => translateModel(modelText(body, options), 'test.bssrdf');

export const brdfText = (body, parameters = '') =>
  `analytic\n::begin parameters\n${parameters}\n::end parameters\n::begin shader\nvec3 BRDF(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) {\n${body}\n}\n::end shader\n`;
export const brdfOf = (body) => translateBrdf(brdfText(body), 'test.brdf');
export const brdfAt = (path) => translateBrdf(readFileSync(path, 'utf8'), basename(path));
export const bundledBrdf = (name) => brdfAt(join(ROOT, 'brdfs', `${name}.brdf`));
