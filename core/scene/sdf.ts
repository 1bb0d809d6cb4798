/** A user's own signed distance field (SDF), in the same desktop GLSL as a .bssrdf file. */
import { inFile, InputError } from '../errors';
import { LOOP_LIMIT_EXCEEDED } from '../language/glsl/loop-guard';
import { withPrefix } from '../language/glsl/names';
import { translate } from '../language/glsl/translate';
import { FLOAT, sameType, VEC3 } from '../language/glsl/types';

export const SDF_TEMPLATE = `// The signed distance to the surface, for p within ±0.5.
float Distance(vec3 p) {
    float ripple = sin(24 * p.x) * sin(24 * p.y) * sin(24 * p.z);
    return 0.6 * (length(p) - 0.44 + 0.04 * ripple);
}
`;

/**
 * Translates an SDF to `float fieldN(vec3 p)`. Its names are prefixed, so as not to clash with other SDFs or a model.
 */
export function translateSdf(text: string, name: string, number = 0): string {
  return inFile(name, () => {
    const { code, functions } = translate(
      [{ text, firstLine: 1 }],
      new Map([['PI', { code: 'PI', type: FLOAT, constant: true }]]),
    );
    const entry = functions.find(
      ({ name: own, returns, parameters }) =>
        own === 'Distance' &&
        sameType(returns, FLOAT) &&
        parameters.length === 1 &&
        sameType(parameters[0].type, VEC3),
    );
    if (!entry) throw new InputError('it must define float Distance(vec3 p)');
    return withPrefix(
      `${code}\nfloat field${number}(vec3 p) { initGlobals(); return ${entry.code}(p); }\nbool field${number}RanAway() { return ${LOOP_LIMIT_EXCEEDED}; }`,
      `field${number}x`,
    );
  });
}

/** Defines the `evalUserSdf` of shaders/scene/sdf.glsl. */
export function userSdfs(sdfs: { glsl: string; name: string }[]): string {
  const cases = sdfs.map((_, k) => `if (index == ${k}) return field${k}(p);`);
  return [
    ...sdfs.map(({ glsl, name }, k) => translateSdf(glsl, name, k)),
    `float evalUserSdf(int index, vec3 p) { ${cases.join(' ')} return 1.0; }`,
    `bool anySdfRanAway() { return ${[...sdfs.map((_, k) => `field${k}RanAway()`), 'false'].join(' || ')}; }`,
  ].join('\n');
}
