#include "common/hash"

uniform uint seed;
// The antialiasing samples of a pixel, which an engine would accumulate over frames.
uniform int sampleCount;

// Two uniform numbers that all the samples of a pixel share.
vec2 pixelRandom() {
    uint bits = hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(seed)));
    return vec2(unitFloat(bits), unitFloat(hash(bits)));
}
