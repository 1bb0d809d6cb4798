// What each pixel sees.
#include "common/hash"
#include "cloud/light"

uniform float coreRadius;
uniform int sampleIndex;
in vec3 surfacePosition;
in vec3 surfaceNormal;
// Alpha is 1 where there is a surface.
layout(location = 0) out vec4 outPosition;
// The outward normal. Alpha is -1 where the inside is seen.
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outIrradiance;

void main() {
    vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-20));
    float turn = unitFloat(hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(uint(sampleIndex)))));
    outPosition = vec4(surfacePosition, 1.0);
    outNormal = vec4(normal, gl_FrontFacing ? 1.0 : -1.0);
    // A disc of this radius has half its area within the core's median radius.
    outIrradiance = vec4(irradianceAt(surfacePosition, normal, sqrt(2.0) * coreRadius, turn), 1.0);
}
