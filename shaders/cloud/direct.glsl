// Evaluates a model that no table can stand in for. The tables then hold its mean over directions,
// and say only what share of its value at a source belongs to that source.
#include "common/finite"
#include "common/frame"
#include "common/hash"
#include "cloud/sources"
#include "lighting/incidence"

const int RING_SAMPLES = 4;
const int CORE_SAMPLES = RING_SAMPLES * CORE_RINGS;

uniform float millimetres;  // in one unit of the world
uniform bool twoSided;
// Each is a packed NearFieldRing.
uniform vec4 rings[CORE_RINGS];

vec3 shareOf(Source source, Seen seen) {
    vec3 offset = source.position - seen.position;
    vec3 whole = lookUp(TABLE_WHOLE_PROFILE, dot(offset, offset));
    // Where the mean is near 0, the ratio says nothing about the model.
    vec3 vanishes = vec3(lessThan(abs(whole), vec3(1e-30)));
    vec3 ratio = clamp((source.kernel + vanishes) / (whole + vanishes), 0.0, 4.0);
    return source.flux * ratio * (spacing * millimetres) * (spacing * millimetres);
}

#ifdef AUDIT
// No eye sees the audit's samples, so each leaves by one of the directions that stand for uniform light.
vec3 exitDirection(Seen seen) {
    float u = unitFloat(hash(uint(listIndex(gl_FragCoord.xy))));
    int k = 0;
    while (k < UNIFORM_DIRECTIONS - 1 && u >= uniformSample(k).weight) u -= uniformSample(k++).weight;
    return frameAround(seen.normal) * uniformSample(k).direction;
}
#else
vec3 exitDirection(Seen seen) {
    return normalize(eye - seen.position);
}
#endif

// The light from the next source, or after the last of them from the next sample of the core.
vec3 nextContribution(inout int cursor, Seen seen) {
    vec3 Xo = seen.position * millimetres;
    vec3 Xi, weight;
    No = seen.facing * seen.normal;
    if (cursor < sourceCount()) {
        Source source;
        if (!nextSource(cursor, seen, source)) return vec3(0.0);
        Xi = source.position * millimetres;
        Ni = dot(source.normal, source.normal) > 1e-6 ? normalize(source.normal) : seen.normal;
        weight = shareOf(source, seen);
    } else {
        int index = cursor++ - sourceCount();
        int ring = index / RING_SAMPLES;
        float turn = (float(index) + 0.618034 * float(ring)) / float(RING_SAMPLES);
        NearFieldRing quadrature = unpackNearFieldRing(rings[ring]);
        Xi = Xo + frameAround(seen.normal) * vec3(quadrature.radius * onCircle(2.0 * PI * turn), 0.0);
        Ni = seen.normal;
        weight = seen.irradiance * quadrature.weight / float(RING_SAMPLES);
    }
    if (weight == vec3(0.0)) return weight;
    if (twoSided && !hasEnvironment && dot(Ni, toLight) < 0.0) Ni = -Ni;
    return finiteSample(weight * meanBssrdf(Xi, Xo, exitDirection(seen)));
}
