// Advances each pixel's paths by a few steps. A pixel starts its next path as soon as one ends (path regeneration).
// Include this after defining advance() and hasPendingRay().
#include "common/camera"
#include "common/loop-limit"
#include "layout/path-state"

uniform int sampleCount, stepCount;
// The step between the strata of a pixel's consecutive samples.
uniform int stratumStride;
uniform bool jitters;
// The material that the camera is inside, or -1.
uniform int cameraMedium;
uniform sampler2D radianceSums, origins, directions, throughputs;
layout(location = 0) out vec4 outState[PATH_STATE_TEXELS];

void loadPath() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    PathState state = unpackPathState(
        texelFetch(radianceSums, pixel, 0), texelFetch(origins, pixel, 0),
        texelFetch(directions, pixel, 0), texelFetch(throughputs, pixel, 0));
    PathCounters counters = unpackPathCounters(floatBitsToInt(state.counters) - MIN_NORMAL_BITS);
    PathMedia media = unpackPathMedia(state.media);
    path = Path(
        state.origin, state.direction, state.throughput, counters.vertex, state.pdfOrMisWeight, state.pdfOrMisWeight,
        counters.reflections, counters.depth, counters.steps, counters.rays, counters.probeCredit,
        media.inner - 1, media.outer - 1, state.radiance, int(abs(state.signedSamples)), -1, ivec4(0));
#if HAS_MAPPED_WALK
    unpackMappedState(state);
#endif
}

bool isDone() {
    return !isAlive() && path.sampleIndex == sampleCount;
}

void storePath() {
#if HAS_MAPPED_WALK
    roundMappedState();
#endif
    int counters = packPathCounters(
        PathCounters(path.vertex, path.reflections, path.depth, path.steps, path.rays, path.probeCredit));
    PathState state;
    state.radiance = path.radiance;
    state.signedSamples = float(isDone() ? -path.sampleIndex : path.sampleIndex);
    state.origin = path.origin;
    state.media = packPathMedia(PathMedia(path.medium + 1, path.outerMedium + 1));
    state.direction = path.direction;
    state.pdfOrMisWeight = path.vertex == BSDF_VERTEX ? path.pdf : path.misWeight;
    state.throughput = path.throughput;
    state.counters = intBitsToFloat(counters + MIN_NORMAL_BITS);
#if HAS_MAPPED_WALK
    packMappedState(state);
#endif
    packPathState(state, outState[0], outState[1], outState[2], outState[3]);
}

void generateCameraRay() {
    path = Path(eye, eye, vec3(1.0), CAMERA_VERTEX, 0.0, 1.0, 0, 0, 0, 0, 0,
        cameraMedium, -1, path.radiance, path.sampleIndex + 1, -1, ivec4(0));
    sampleDimension = 0u;
    uvec4 bits = nextBits();
    path.probeCredit = int(bits.z >> 26);
    // Each pixel starts at a random stratum, so a sample count that is not a square causes no bias.
    uint stratumCount = uint(strata * strata);
    int stratum =
        int((pixelBits.x % stratumCount + uint(path.sampleIndex) % stratumCount * uint(stratumStride)) % stratumCount);
    vec2 subpixel =
        (vec2(stratum % strata, stratum / strata) + (jitters ? unitFloats(bits).xy : vec2(0.5))) / float(strata);
    path.direction = cameraRayDirection(gl_FragCoord.xy - 0.5 + subpixel);
}

void main() {
    loadPath();
    pixelBits = randomBits(uvec4(gl_FragCoord.xy, seed, 0u));
    // A path can be stored only while it has no pending ray, so `checkpoint` is the last such state. Steps whose loops
    // the driver cut short are taken again in the next pass, with the same random numbers.
    Path checkpoint = path;
    bool hasCheckpoint = false;
    for (int steps = 1; !isDone() || hasPendingRay(); steps++) {
        if (!isAlive() && !hasPendingRay()) generateCameraRay();
        advance(!hasCheckpoint || steps > stepCount);
        if (loopsWereCutShort() ? !hasCheckpoint : !hasPendingRay()) {
            checkpoint = path;
            hasCheckpoint = true;
        }
        if (!hasPendingRay() && (steps >= stepCount || isDone())) break;
    }
    path = checkpoint;
    storePath();
}
