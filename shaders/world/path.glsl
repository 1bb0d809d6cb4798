// One pixel's path, between two of its steps, and its random numbers.
#include "common/finite"
#include "transport/sampling"

// In place of a density: the ray came from the camera, went through a hidden surface since, or could not have been a light sample.
const float SEEN_DIRECTLY = -1.0, UNSCATTERED = -2.0, UNRIVALLED = 0.0;

struct Path {
    vec3 origin, direction;
    // 0 once it has ended.
    vec3 weight;
    float density;
    int depth, steps;
    // The material that it is inside and the one around that, or -1.
    int medium, outerMedium;
    // Of all the pixel's paths.
    vec3 total;
    int begun;
};

uniform uint seed;
Path path;
uint draws;

bool isAlive() {
    return path.weight != vec3(0.0);
}

void addLight(vec3 radiance) {
    path.total += finiteOrZero(path.weight * radiance);
}

// The count of steps has only 17 bits, so the position keeps a longer walk from repeating itself.
uvec4 nextBits() {
    uint pixel = uint(gl_FragCoord.x) | uint(gl_FragCoord.y) << 16;
    return randomBits(uvec4(pixel, path.begun, uint(path.steps & 0x1ffff) | draws++ << 17, seed * 0x9e3779b9u ^ floatBitsToUint(path.origin.x)));
}

vec4 unitFloats(uvec4 bits) {
    return vec4(bits >> 8) * exp2(-24.0);
}

vec4 random4() {
    return unitFloats(nextBits());
}

void playRoulette(float level, float u) {
    float chance = max(max(path.weight.r, path.weight.g), path.weight.b) / level;
    if (chance < 1.0) path.weight = u < chance ? path.weight / chance : vec3(0.0);
}
