// One pixel's path, between two of its steps, and its random numbers.
#include "common/finite"
#include "transport/sampling"

// What last happened to a path, which decides how it finds the lights.
const int CAMERA_VERTEX = 0;
// It went through a surface that is not shown, and has not scattered since.
const int HIDDEN_VERTEX = 1;
// No light sample could have taken its direction.
const int SPECULAR_VERTEX = 2;
const int BSDF_VERTEX = 3;
// It stands at a collision in the medium, and still has the direction in which it came.
const int COLLISION_VERTEX = 4;
// It has met only boundaries of the medium since a collision, or since a BSDF sample.
// See random-walk/boundary-nee.glsl.
const int SCATTERED_VERTEX = 5, CAUSTIC_VERTEX = 6;

struct Path {
    vec3 origin, direction;
    // 0 once the path has ended.
    vec3 throughput;
    int vertex;
    // Of the direction that left a BSDF vertex.
    float pdf;
    // A scattered path's weight against probe rays, and its inner reflections since the collision.
    float misWeight;
    int reflections;
    int depth;
    // Counts of its steps and of its own rays, in 8 and 4 bits, which choose its random numbers and its light samples.
    int steps, rays;
    // See chooseProbe in random-walk/walk.glsl.
    int probeCredit;
    // The material that it is inside and the one around that, or -1.
    int medium, outerMedium;
    // The sum over all the pixel's paths.
    vec3 radiance;
    int sampleIndex;
};

// With stratified samples, so are the random numbers of a path's first steps.
const int STRATIFIED_STEPS = 6;

uniform uint seed;
// A pixel is a grid of this many cells a side.
uniform int strata;
Path path;
uint sampleDimension;
// The same for all paths of a pixel.
uvec4 pixelBits;

bool isAlive() {
    return path.throughput != vec3(0.0);
}

void addLight(vec3 radiance) {
    if (isAlive()) path.radiance += finiteSample(path.throughput * radiance);
}

// A throughput that is not finite would keep the path from ever losing at Russian roulette.
void setThroughput(vec3 throughput) {
    path.throughput = finiteOrZero(throughput);
    path.radiance += nonFiniteMark(throughput);
}

// Random numbers depend only on what a resting path stores, so a picture is the same however it is cut into passes.
void beginStep() {
    path.steps = path.steps == 255 ? STRATIFIED_STEPS + 1 : path.steps + 1;
    sampleDimension = 0u;
}

// The count of steps has only 8 bits, so the ray keeps a longer walk from repeating itself.
uvec4 nextBits() {
    uvec2 ray = floatBitsToUint(vec2(path.origin.x + path.origin.y, path.direction.z));
    bool isStratified = strata > 1 && path.steps > 0 && path.steps <= STRATIFIED_STEPS;
    uvec4 key = uvec4(ray.y, path.sampleIndex, uint(path.steps) | sampleDimension++ << 8, ray.x);
    uvec4 bits = randomBits(pixelBits ^ (isStratified ? uvec4(0u, 0u, key.z, 0u) : key));
    return isStratified ? shuffledVanDerCorput(bits, path.sampleIndex - 1) : bits;
}

vec4 unitFloats(uvec4 bits) {
    return vec4(ivec4(bits >> 8)) * exp2(-24.0);
}

// A fifth number, from the bits of y and z that unitFloats leaves over.
float spareFloat(uvec4 bits) {
    return (float(int((bits.y & 255u) << 8 | bits.z & 255u)) + 0.5) * exp2(-16.0);
}

vec4 random4() {
    return unitFloats(nextBits());
}

void russianRoulette(float threshold, float u) {
    float survival = max(max(path.throughput.r, path.throughput.g), path.throughput.b) / threshold;
    if (survival < 1.0) path.throughput = u < survival ? path.throughput / survival : vec3(0.0);
}
