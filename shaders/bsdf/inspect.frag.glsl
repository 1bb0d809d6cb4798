// Evaluates or samples the BSDF for each texel of `queries`, which holds a direction or four random numbers.
#include "bsdf/bsdf"

uniform sampler2D queries;
uniform bool samples;
uniform bool isInside;
uniform vec3 wo;
out vec4 result;

void main() {
    vec4 query = texelFetch(queries, ivec2(gl_FragCoord.xy), 0);
    Material m = readMaterial(0);
    if (isInside && !isThin(m)) m.eta = 1.0 / m.eta;
    result = samples ? vec4(sampleBsdf(m, wo, query), 0.0) : evaluateBsdf(m, wo, query.xyz);
}
