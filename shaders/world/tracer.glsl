// Takes each pixel's paths a few steps further. A pixel starts its next path as soon as one ends.
// Include this after defining advance() and hasPendingRay().
#include "common/camera"
#include "common/loop-limit"

uniform int sampleCount, stepCount;
// A pixel's samples visit its cells in strides.
uniform int stratumStride;
uniform bool jitters;
// The material that the camera is inside, or -1.
uniform int eyeMedium;
uniform sampler2D totals, origins, directions, weights;
// Alpha is the paths begun, and negative once the last has ended.
layout(location = 0) out vec4 total;
layout(location = 1) out vec4 origin;
layout(location = 2) out vec4 direction;
layout(location = 3) out vec4 weight;

// Counters share the bits of one float. This offset keeps them clear of the denormals, which a GPU may flush.
const int MIN_NORMAL_BITS = 0x800000;

Path load() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 t = texelFetch(totals, pixel, 0), o = texelFetch(origins, pixel, 0);
    vec4 d = texelFetch(directions, pixel, 0), w = texelFetch(weights, pixel, 0);
    int bits = floatBitsToInt(w.a) - MIN_NORMAL_BITS;
    return Path(
        o.xyz, d.xyz, w.rgb, bits & 7, d.w, d.w, bits >> 3 & 3, bits >> 5 & 127, bits >> 12 & 255, bits >> 20 & 15,
        bits >> 24, (int(o.w) & 4095) - 1, (int(o.w) >> 12) - 1, t.rgb, int(abs(t.a)));
}

bool isDone() {
    return !isAlive() && path.sampleIndex == sampleCount;
}

void store() {
    int bits = path.vertex | path.reflections << 3 | path.depth << 5 | path.steps << 12 | path.rays << 20 | path.probeCredit << 24;
    total = vec4(path.radiance, isDone() ? -path.sampleIndex : path.sampleIndex);
    origin = vec4(path.origin, path.medium + 1 | path.outerMedium + 1 << 12);
    direction = vec4(path.direction, path.vertex == BSDF_VERTEX ? path.pdf : path.misWeight);
    weight = vec4(path.throughput, intBitsToFloat(bits + MIN_NORMAL_BITS));
}

void generateCameraRay() {
    path = Path(eye, eye, vec3(1.0), CAMERA_VERTEX, 0.0, 1.0, 0, 0, 0, 0, 0, eyeMedium, -1, path.radiance, path.sampleIndex + 1);
    draws = 0u;
    uvec4 bits = nextBits();
    path.probeCredit = int(bits.z >> 26);
    // Each pixel starts at a cell of its own, so a count that is no square leaves out no cell for good.
    uint cells = uint(strata * strata);
    int cell = int((pixelBits.x % cells + uint(path.sampleIndex) % cells * uint(stratumStride)) % cells);
    vec2 within = (vec2(cell % strata, cell / strata) + (jitters ? unitFloats(bits).xy : vec2(0.5))) / float(strata);
    path.direction = rayThrough(gl_FragCoord.xy - 0.5 + within);
}

void main() {
    path = load();
    pixelBits = randomBits(uvec4(gl_FragCoord.xy, seed, 0u));
#if DIRECT
    modelInit();
#endif
    // Only a path with no ray pending can rest. Steps that the driver cut short are taken again in the next pass,
    // with the same random numbers.
    Path kept = path;
    bool hasKept = false;
    for (int steps = 1; !isDone() || hasPendingRay(); steps++) {
        if (!isAlive() && !hasPendingRay()) generateCameraRay();
        advance(!hasKept || steps > stepCount);
        if (loopsWereCutShort() ? !hasKept : !hasPendingRay()) {
            kept = path;
            hasKept = true;
        }
        if (!hasPendingRay() && (steps >= stepCount || isDone())) break;
    }
    path = kept;
    store();
}
