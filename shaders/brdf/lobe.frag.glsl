// Shades the BRDF lobe plot with a headlight. The ground has rings 0.25 apart, and spokes 30° apart.
#include "common/constants"

uniform vec3 eye, tint;
uniform bool isGround;
in vec3 surfacePosition, surfaceNormal;
out vec4 color;

void main() {
    float radius = length(surfacePosition.xz);
    vec2 gridCoords = vec2(4.0 * radius, atan(surfacePosition.z, surfacePosition.x) * 6.0 / PI);
    vec2 lineDistance = abs(fract(gridCoords + 0.5) - 0.5) * vec2(0.25, radius * PI / 6.0);
    float line = 1.0 - smoothstep(0.0, 1.2 * length(fwidth(surfacePosition)), min(lineDistance.x, lineDistance.y));
    float cosTheta = abs(dot(surfaceNormal, normalize(eye - surfacePosition))) / max(length(surfaceNormal), 1e-9);
    color = vec4(tint * (isGround ? 1.0 + 3.0 * line : 0.12 + 0.88 * cosTheta * cosTheta), 1.0);
}
