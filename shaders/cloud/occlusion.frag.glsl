// Adds one direction of the environment to each point:
// the light that gets there, and the light that would with no shadows.
#include "cloud/light"
#include "cloud/points"

uniform vec3 power;
uniform bool isFirst;
uniform sampler2D reachedBefore;
uniform sampler2D possibleBefore;
// The red of `possible` lies in the alpha of `reached`.
layout(location = 0) out vec4 reached;
layout(location = 1) out vec2 possible;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 normal = texelFetch(pointNormals, texel, 0).xyz;
    float cosine = clamp(dot(normal, toLight), 0.0, 1.0);
    vec3 entering = power * cosine * fresnelTransmittance(cosine, eta);
    reached = vec4(entering * shadowMapVisibility(normalOffset(cloudPointAt(texel).position, normal)), entering.r);
    possible = entering.gb;
    if (isFirst) return;
    reached += texelFetch(reachedBefore, texel, 0);
    possible += texelFetch(possibleBefore, texel, 0).rg;
}
