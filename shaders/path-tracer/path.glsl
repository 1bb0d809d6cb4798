// The state of a pixel's path between two steps, and its sampler.
#include "common/finite"
#include "layout/path-state"
#include "transport/sampling"

// The kind of a path's last vertex, which decides how the emission that it hits is weighted.
const int CAMERA_VERTEX = 0;
// The camera ray went through a hidden boundary (see showsSurface), and has not scattered since.
const int HIDDEN_VERTEX = 1;
// Next-event estimation could not have sampled the path's direction, so no MIS applies.
const int SPECULAR_VERTEX = 2;
const int BSDF_VERTEX = 3;
// The path is at a collision in the medium, and still has its incoming direction.
const int COLLISION_VERTEX = 4;
// The path has hit only boundaries of the medium since a collision (SCATTERED) or since a BSDF sample (CAUSTIC).
// See random-walk/boundary-nee.glsl.
const int SCATTERED_VERTEX = 5, CAUSTIC_VERTEX = 6;

struct Path {
    vec3 origin, direction;
    // The throughput is 0 once the path has ended.
    vec3 throughput;
    int vertex;
    // The solid-angle pdf of the direction that was sampled at a BSDF vertex.
    float pdf;
    // A scattered path's MIS weight against probe rays, and its internal reflections since the last collision.
    float misWeight;
    int reflections;
    int depth;
    // The steps (8 bits) and the path rays (4 bits) so far. They seed the random numbers and the light samples.
    int steps, rays;
    // See chooseProbe in random-walk/walk.glsl.
    int probeCredit;
    // The medium stack: the material that the path is inside and the one around that, or -1.
    int medium, outerMedium;
    // The sum over all the pixel's paths.
    vec3 radiance;
    int sampleIndex;
    // The material whose medium maps have replaced, or -1, and the codes of random-walk/mapped-medium.glsl.
    int mappedMaterial;
    ivec4 mappedCodes;
};

// With stratified sampling, the random numbers of this many first steps of a path are stratified too.
const int STRATIFIED_STEPS = 6;

uniform uint seed;
// The number of strata along each side of a pixel.
uniform int strata;
Path path;
// Counts the calls of nextBits in the current step.
uint sampleDimension;
// The pixel's seed, which all of its paths have in common.
uvec4 pixelBits;

// Stored integers share the bits of a float. This offset keeps them clear of the denormals, which a GPU may flush.
const int MIN_NORMAL_BITS = 0x800000;

#if HAS_MAPPED_WALK
#include "path-tracer/mapped-state"
#endif

bool isAlive() {
    return path.throughput != vec3(0.0);
}

void addRadiance(vec3 radiance) {
    if (isAlive()) path.radiance += finiteSample(path.throughput * radiance);
}

// Ends a path whose throughput is not finite, which Russian roulette would never terminate.
void setThroughput(vec3 throughput) {
    path.throughput = finiteOrZero(throughput);
    path.radiance += nonFiniteMark(throughput);
}

// Random numbers depend only on the stored path state, so an image is the same however it is split into passes.
void beginStep() {
#if HAS_MAPPED_WALK
    // A camera ray is never stored, so it keeps its precision.
    if (path.steps > 0) roundMappedState();
#endif
    path.steps = path.steps == MAX_STEP_COUNT ? STRATIFIED_STEPS + 1 : path.steps + 1;
    sampleDimension = 0u;
}

// The next 4 × 32 random bits. The step count wraps at 8 bits, so the ray is hashed in too, lest a long walk repeat.
uvec4 nextBits() {
    uvec2 ray = floatBitsToUint(vec2(path.origin.x + path.origin.y, path.direction.z));
    bool isStratified = strata > 1 && path.steps > 0 && path.steps <= STRATIFIED_STEPS;
    uvec4 key = uvec4(ray.y, path.sampleIndex, uint(path.steps) | sampleDimension++ << 8, ray.x);
    uvec4 bits = randomBits(pixelBits ^ (isStratified ? uvec4(0u, 0u, key.z, 0u) : key));
    return isStratified ? shuffledVanDerCorput(bits, path.sampleIndex - 1) : bits;
}

// A fifth random number, from the bits of y and z that unitFloats leaves unused.
float spareFloat(uvec4 bits) {
    return (float(int((bits.y & 255u) << 8 | bits.z & 255u)) + 0.5) * exp2(-16.0);
}

vec4 random4() {
    return unitFloats(nextBits());
}

// A path whose largest throughput is below `threshold` survives in proportion to it, and is reweighted.
void russianRoulette(float threshold, float u) {
    float survival = max(max(path.throughput.r, path.throughput.g), path.throughput.b) / threshold;
    if (survival < 1.0) path.throughput = u < survival ? path.throughput / survival : vec3(0.0);
}
