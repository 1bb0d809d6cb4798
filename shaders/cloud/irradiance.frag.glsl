// Computes each point's transmitted irradiance and ambient visibility, with one texel for each point.
#include "common/hash"
#include "cloud/light"
#include "cloud/occlusion-sums"
#include "cloud/points"

layout(location = 0) out vec4 irradiance;
layout(location = 1) out vec4 ambientVisibility;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 position = cloudPointAt(texel).position;
    vec3 normal = normalize(texelFetch(pointNormals, texel, 0).xyz + 1e-12);
    float rotation = unitFloat(hash(uint(texelToIndex(gl_FragCoord.xy))));
    ambientVisibility = vec4(unoccludedFraction(texel), 1.0);
    irradiance = vec4(ambientVisibility.rgb * irradianceAt(position, normal, spacing, rotation), 1.0);
}
