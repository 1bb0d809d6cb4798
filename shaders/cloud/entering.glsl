// The irradiance that lights the core of the profile, where a pixel's sample meets the surface.
#include "common/hash"
#include "cloud/light"
#include "cloud/seen"

uniform float coreRadius;
uniform int sampleIndex;

vec3 enteringAt(Seen seen) {
    float turn = unitFloat(hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(uint(sampleIndex)))));
    // A disc of this radius has half its area within the core's median radius.
    float radius = sqrt(2.0) * coreRadius;
#if PLAIN_LIGHT
    return vec3(directionalAt(seen.position, seen.normal, radius, turn));
#else
    return irradianceAt(seen.position, seen.normal, radius, turn);
#endif
}
