// Adds one direction of the environment to each point's two irradiance sums: with shadows, and without.
#include "cloud/light"
#include "cloud/points"

uniform vec3 power;
uniform bool isFirst;
uniform sampler2D previousShadowed;
uniform sampler2D previousUnshadowed;
// The red channel of the unshadowed sum is in the alpha of `shadowed`.
layout(location = 0) out vec4 shadowed;
layout(location = 1) out vec2 unshadowed;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 normal = texelFetch(pointNormals, texel, 0).xyz;
    float cosThetaI = clamp(dot(normal, toLight), 0.0, 1.0);
    vec3 transmitted = power * cosThetaI * fresnelTransmittance(cosThetaI, eta);
    shadowed = vec4(
        transmitted * shadowMapVisibility(normalOffset(cloudPointAt(texel).position, normal)), transmitted.r);
    unshadowed = transmitted.gb;
    if (isFirst) return;
    shadowed += texelFetch(previousShadowed, texel, 0);
    unshadowed += texelFetch(previousUnshadowed, texel, 0).rg;
}
