// Evaluates a BSSRDF that cannot be tabulated by radius. The tables then hold its mean over directions, and give only
// the fraction of its value at an emitter that belongs to that emitter.
#include "common/finite"
#include "common/frame"
#include "common/hash"
#include "cloud/emitters"
#include "lighting/incidence"

const int RING_SAMPLES = 4;
const int NEAR_FIELD_SAMPLES = RING_SAMPLES * NEAR_FIELD_RINGS;

uniform float mmPerUnit;  // per world unit
uniform bool twoSided;
// Each is a packed NearFieldRing.
uniform vec4 nearFieldRings[NEAR_FIELD_RINGS];

vec3 emitterWeight(Emitter emitter, GBufferSample pixel) {
    vec3 offset = emitter.position - pixel.position;
    vec3 wholeProfile = lookUpKernel(TABLE_WHOLE_PROFILE, dot(offset, offset));
    // Where the mean profile vanishes the ratio would be 0 / 0, so it becomes 1. The clamp bounds it near such zeros.
    vec3 vanishes = vec3(lessThan(abs(wholeProfile), vec3(1e-30)));
    vec3 ratio = clamp((emitter.kernel + vanishes) / (wholeProfile + vanishes), 0.0, 4.0);
    return emitter.flux * ratio * (spacing * mmPerUnit) * (spacing * mmPerUnit);
}

#ifdef AUDIT
// The audit has no camera, so each of its samples picks an exit direction from the quadrature for uniform light.
vec3 exitDirection(GBufferSample pixel) {
    float u = unitFloat(hash(uint(texelToIndex(gl_FragCoord.xy))));
    int k = 0;
    while (k < UNIFORM_DIRECTIONS - 1 && u >= uniformSample(k).weight) u -= uniformSample(k++).weight;
    return orthonormalBasis(pixel.normal) * uniformSample(k).direction;
}
#else
vec3 exitDirection(GBufferSample pixel) {
    return normalize(eye - pixel.position);
}
#endif

// The contribution of the next emitter, or after the last emitter of the next quadrature sample of the near field.
vec3 nextContribution(inout int cursor, GBufferSample pixel) {
    vec3 Xo = pixel.position * mmPerUnit;
    vec3 Xi, weight;
    No = pixel.facing * pixel.normal;
    if (cursor < emitterCount()) {
        Emitter emitter;
        if (!nextEmitter(cursor, pixel, emitter)) return vec3(0.0);
        Xi = emitter.position * mmPerUnit;
        // The normals of a cluster's points may cancel, and then the pixel's normal is used.
        Ni = dot(emitter.normal, emitter.normal) > 1e-6 ? normalize(emitter.normal) : pixel.normal;
        weight = emitterWeight(emitter, pixel);
    } else {
        int index = cursor++ - emitterCount();
        int ring = index / RING_SAMPLES;
        float azimuth = (float(index) + 0.618034 * float(ring)) / float(RING_SAMPLES);
        NearFieldRing quadrature = unpackNearFieldRing(nearFieldRings[ring]);
        Xi = Xo + orthonormalBasis(pixel.normal) * vec3(quadrature.radius * onCircle(2.0 * PI * azimuth), 0.0);
        Ni = pixel.normal;
        weight = pixel.irradiance * quadrature.weight / float(RING_SAMPLES);
    }
    if (weight == vec3(0.0)) return weight;
    if (twoSided && !hasEnvironment && dot(Ni, toLight) < 0.0) Ni = -Ni;
    return finiteSample(weight * meanBssrdf(Xi, Xo, exitDirection(pixel)));
}
