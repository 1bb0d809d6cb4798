import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { translateModel } from '../../core/language/model';
import { ROOT } from './files';

export const modelAt = (path) => translateModel(readFileSync(path, 'utf8'), basename(path));
export const bundledModel = (name) => modelAt(join(ROOT, 'bssrdfs', `${name}.bssrdf`));

/** A file whose Bssrdf has this body. `above` starts on line 3, and with none the body is on line 5. */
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
