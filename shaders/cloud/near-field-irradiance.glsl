// The irradiance that lights the profile's near field, at the surface point of a pixel's sample.
#include "common/hash"
#include "cloud/light"
#include "cloud/g-buffer"

uniform int sampleIndex;

vec3 nearFieldIrradiance(GBufferSample gBuffer, float medianRadius) {
    float rotation = unitFloat(hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(uint(sampleIndex)))));
    // A disc of this radius has half its area within the near field's median radius.
    float radius = sqrt(2.0) * medianRadius;
#if PLAIN_DIRECTIONAL_LIGHT
    return vec3(directionalIrradiance(gBuffer.position, gBuffer.normal, radius, rotation));
#else
    return irradianceAt(gBuffer.position, gBuffer.normal, radius, rotation);
#endif
}
