// Computes each point's transmitted irradiance and ambient visibility, with one texel for each point.
#include "common/hash"
#include "cloud/light"
#include "cloud/points"

uniform bool isOccluded;
uniform sampler2D shadowedSums;
uniform sampler2D unshadowedSums;
layout(location = 0) out vec4 irradiance;
layout(location = 1) out vec4 ambientVisibility;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 position = cloudPointAt(texel).position;
    vec3 normal = normalize(texelFetch(pointNormals, texel, 0).xyz + 1e-12);
    float rotation = unitFloat(hash(uint(texelToIndex(gl_FragCoord.xy))));
    // A ratio estimator of shadowed over unshadowed light, so an unoccluded point has no noise.
    // The 1e-20 turns 0 / 0 into 1.
    vec4 sums = texelFetch(shadowedSums, texel, 0) + 1e-20;
    vec3 unshadowed = vec3(sums.a, texelFetch(unshadowedSums, texel, 0).rg + 1e-20);
    ambientVisibility = vec4(isOccluded ? sums.rgb / unshadowed : vec3(1.0), 1.0);
    irradiance = vec4(ambientVisibility.rgb * irradianceAt(position, normal, spacing, rotation), 1.0);
}
