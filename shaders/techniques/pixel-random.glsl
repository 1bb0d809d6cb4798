#include "common/hash"

const float GOLDEN_RATIO = 0.618034;

uniform uint seed;
// The antialiasing samples of a pixel, which an engine would accumulate over frames.
uniform int sampleCount, sampleIndex;

// Two uniform numbers that all the samples of a pixel share.
vec2 pixelRandom() {
    uint bits = hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(seed)));
    return vec2(unitFloat(bits), unitFloat(hash(bits)));
}

// The turn of the shadow map's PCF taps in this sample, from 0 to 1.
float shadowRotation() {
    return fract(pixelRandom().x + GOLDEN_RATIO * float(sampleIndex));
}
