// The irradiance that lights the profile's near field, at the surface point of a pixel's sample.
#include "common/hash"
#include "cloud/light"
#include "cloud/g-buffer"
#include "cloud/kernel-lookup"

// The near field is cut into this many annuli, each smaller than the last by this ratio.
const int GOBO_RINGS = 14;
const float RING_RATIO = 1.5;

uniform int sampleIndex;

// The gobo, convolved with the near field. One filter width would not do, since the channels differ and the peak is sharp.
vec3 goboOverNearField(GBufferSample gBuffer, float rotation) {
    mat3 frame = orthonormalBasis(gBuffer.normal);
    vec2 spoke = onCircle(2.0 * PI * rotation);
    vec3 total = max(nearFieldTotal(), 1e-30), outside = vec3(0.0), sum = vec3(0.0);
    float inner = NEAR_FIELD_EXTENT * spacing;
    for (int k = 0; k < (hasGobo ? GOBO_RINGS : 0); k++) {
        inner /= RING_RATIO;
        // The integral over a plane at a distance is also the near field's part beyond that radius.
        vec3 beyond = interpolateAnchors(lookUpKernel(TABLE_NEAR_FIELD_THROUGH_PLANE, inner * inner)) / total;
        beyond = clamp(beyond, outside, vec3(1.0));
        float radius = inner * sqrt(RING_RATIO);
        vec3 offset = frame * vec3(radius * spoke, 0.0);
        sum += 0.5 * (beyond - outside)
            * (goboAt(gBuffer.position + offset, radius) + goboAt(gBuffer.position - offset, radius));
        outside = beyond;
        spoke = GOLDEN_TURN * spoke;
    }
    return sum + (1.0 - outside) * goboAt(gBuffer.position, 0.0);
}

vec3 nearFieldIrradiance(GBufferSample gBuffer, float medianRadius) {
    float rotation = unitFloat(hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(uint(sampleIndex)))));
    // A disc of this radius has half its area within the near field's median radius.
    float radius = sqrt(2.0) * medianRadius;
#if PLAIN_DIRECTIONAL_LIGHT
    return vec3(directionalIrradiance(gBuffer.position, gBuffer.normal, radius, rotation));
#else
    if (hasEnvironment) return lookUpLatLong(irradianceMap, gBuffer.normal);
    return directionalIrradiance(gBuffer.position, gBuffer.normal, radius, rotation) * goboOverNearField(gBuffer, rotation);
#endif
}
