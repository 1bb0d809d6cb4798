/** Lets a roughness map drive a BRDF's own parameter. */
import type { Model } from '../../../core/language/model';
import { uniformName } from '../../../core/language/program';

/** The usual names of a microfacet slope, which is the square of the roughness. */
const SLOPE = /^(width|m|alpha_?[a-z]?|a[xy])$/i;

/**
 * The BRDF with a GLSL function `modelSetRoughness`, for which a negative value keeps the BRDF's own. Returns nothing if
 * the BRDF has no parameter for a roughness or a slope.
 */
export function withMappedRoughness(model: Model): Model | undefined {
  const floats = model.parameters.filter((parameter) => parameter.type === 'float');
  const roughnesses = floats.filter(({ name }) => /^roughness(_?[uvxy])?$/i.test(name));
  const driven = roughnesses.length > 0 ? roughnesses : floats.filter(({ name }) => SLOPE.test(name));
  if (driven.length === 0) return undefined;

  const value = roughnesses.length > 0 ? 'roughness' : 'roughness * roughness';
  let { glsl } = model;
  const assignments = driven.map((parameter) => {
    const name = uniformName(parameter);
    // From here on the name means a variable, and no longer the uniform.
    const declaration = `uniform float ${name};`;
    glsl = glsl.replace(
      declaration,
      `${declaration} float own_${name}() { return ${name}; } float mapped_${name};\n#define ${name} mapped_${name}`,
    );
    const limits = [parameter.min, parameter.max].map((limit) => limit.toExponential()).join(', ');
    return `${name} = roughness < 0.0 ? own_${name}() : clamp(${value}, ${limits});`;
  });
  return { ...model, glsl: `${glsl}\nvoid modelSetRoughness(float roughness) { ${assignments.join(' ')} }` };
}
