#include "common/constants"
#include "common/frame"

// pcg4d, from Jarzynski and Olano, "Hash Functions for GPU Rendering" (2020).
uvec4 randomBits(uvec4 v) {
    v = v * 1664525u + 1013904223u;
    for (int pass = 0; pass < 2; pass++) {
        v.x += v.y * v.w;
        v.y += v.z * v.x;
        v.z += v.x * v.y;
        v.w += v.y * v.z;
        v ^= v >> 16;
    }
    return v;
}

// Uniform numbers in [0, 1), from the 24 highest bits.
vec4 unitFloats(uvec4 bits) {
    return vec4(ivec4(bits >> 8)) * exp2(-24.0);
}

// Roberts' R4 low-discrepancy sequence in 32-bit fixed point, with `start` as its random shift.
vec4 r4Sequence(uvec4 start, int index) {
    return vec4(start + uint(index) * uvec4(0xdb4f0b91u, 0xbbe05633u, 0xa0f2ec75u, 0x89e18285u) >> 8) * exp2(-24.0);
}

// Van der Corput's sequence in four independent orders, by Laine and Karras's hash (Burley 2020).
uvec4 shuffledVanDerCorput(uvec4 seeds, int index) {
    uint reversed = uint(index) << 16 | uint(index) >> 16;
    reversed = (reversed & 0x00ff00ffu) << 8 | reversed >> 8 & 0x00ff00ffu;
    reversed = (reversed & 0x0f0f0f0fu) << 4 | reversed >> 4 & 0x0f0f0f0fu;
    reversed = (reversed & 0x33333333u) << 2 | reversed >> 2 & 0x33333333u;
    reversed = (reversed & 0x55555555u) << 1 | reversed >> 1 & 0x55555555u;
    uvec4 bits = seeds + reversed;
    bits ^= bits * 0x6c50b47cu;
    bits ^= bits * 0xb82f1e52u;
    bits ^= bits * 0xc7afe638u;
    bits ^= bits * 0x8d22f6e6u;
    // Scrambles the low bits, which would be the same for every index: some callers make random numbers of them.
    return bits ^ (bits >> 8) * 0x9e3779b9u >> 24;
}

// Samples the exponential distribution with mean 1. All 32 bits are used, so its tail reaches 22.
// Setting the lowest bit avoids log(0).
float sampleExponential(uint bits) {
    return max(-log(float(bits | 1u) * exp2(-32.0)), 0.0);
}

// Samples the Henyey-Greenstein phase function about `direction`. It is sampled for |g| and reversed for a negative g.
// Solving for the versine, 1 − cos θ, needs no division by g and stays precise as g nears 1.
vec3 samplePhase(vec3 direction, float signedG, vec2 u) {
    float g = abs(signedG);
    float ratio = (1.0 - g) / (1.0 - g + 2.0 * g * u.x);
    float versine = 2.0 * ratio * ratio * (1.0 - u.x) * (1.0 + g * u.x);
    vec2 tangential = sqrt(abs(versine * (2.0 - versine))) * onCircle(2.0 * PI * (u.y - 0.5));
    return normalize(orthonormalBasis(direction) * vec3(tangential, signedG < 0.0 ? versine - 1.0 : 1.0 - versine));
}

// A phase function is an isotropic part, its minimum, plus a remainder. This is the probability that the angle that
// samplePhase gave for u.x = `u` came from the isotropic part.
float isotropicProbability(float signedG, float u) {
    float g = abs(signedG);
    float ratio = (1.0 - g + 2.0 * g * u) / (1.0 + g);
    return ratio * ratio * ratio;
}

// ln(x / sinh x): the log of the weight of a walk-on-spheres step whose radius is x decay lengths.
// A series replaces the closed form at small x, where that loses its precision.
float logWalkOnSpheresWeight(float x) {
    return x < 0.3 ? x * x * (x * x / 180.0 - 1.0 / 6.0) : log(2.0 * x / (1.0 - exp(-2.0 * x))) - x;
}
