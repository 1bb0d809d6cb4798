// Integrates Rd times the irradiance over the surface, for each pixel. A pass does a bounded amount
// of work and leaves its cursor in alpha for the next one; alpha is negative once the sum is complete.
#include "common/loop-limit"
#include "cloud/emitters"
#include "lighting/environment"

const float COMPLETE = -1.0;

uniform int visitLimit;
uniform bool resuming;
uniform sampler2D previous;
out vec4 state;

// The G-buffer of each pixel's first sample, whose sum comes as `previous`.
// Later samples reuse it, except across an edge.
uniform bool hasFirst;
uniform float pixelAngle;
uniform sampler2D firstPositions;
uniform sampler2D firstNormals;
uniform sampler2D firstIrradiance;

#if EVALUATE_MODEL
#include "cloud/evaluate-model"
#define Sum vec3
#define sumAtPixel(sum) (sum)
#else
#define Sum Kernel
#define sumAtPixel(sum) interpolateAnchors(sum)
const int NEAR_FIELD_SAMPLES = 0;

Sum nextContribution(inout int cursor, GBufferSample pixel) {
    Emitter emitter;
    if (!nextEmitter(cursor, pixel, emitter)) return Sum(0.0);
    return weighKernel(emitter.kernel, emitter.flux);
}
#endif

#if AT_VERTICES
#include "cloud/vertex-culling"
#endif
#if OCCLUDED
#include "cloud/ambient-visibility"
#endif

vec4 initialState(GBufferSample pixel) {
    if (!pixel.covered) return vec4(vec3(0.0), COMPLETE);
    if (hasFirst) {
#if OCCLUDED
        // The first sample's irradiance is not needed, and there is no sampler to spare for it.
        GBufferSample first = readGBufferFrom(firstPositions, firstNormals, gBufferIrradiance);
#else
        GBufferSample first = readGBufferFrom(firstPositions, firstNormals, firstIrradiance);
#endif
        bool close = distance(first.position, pixel.position) < 3.0 * pixelAngle * distance(eye, pixel.position);
        if (first.covered && close && dot(first.normal, pixel.normal) > 0.8) {
            vec3 sum = texelFetch(previous, ivec2(gl_FragCoord.xy), 0).rgb;
            vec3 change = nearFieldTotal() * (pixel.irradiance - first.irradiance);
            return vec4(max(sum + change, min(sum, 0.0)), COMPLETE);
        }
    }
    return vec4(0.0);
}

void main() {
    GBufferSample pixel = readGBuffer();
    readPixelMedium();
#if AT_VERTICES
    // The near field is left to each pixel, so that shadows stay sharp. Only under ambient occlusion is it lit here.
    pixel.normal = normalize(pixel.normal + 1e-12);
    pixel.irradiance = OCCLUDED == 1 ? lookUpLatLong(irradianceMap, pixel.normal) : vec3(0.0);
#endif
    state = resuming ? texelFetch(previous, ivec2(gl_FragCoord.xy), 0) : initialState(pixel);
#if AT_VERTICES
    bool isSkipped = isInOtherPart(pixel);
    if (isSkipped) state = vec4(vec3(0.0), COMPLETE);
    if (keepsTexel(isSkipped)) discard;
#endif
    if (state.a < 0.0) return;
#if OCCLUDED
    if (EVALUATE_MODEL == 1 || !resuming) pixel.irradiance *= ambientVisibilityAt(pixel);
#endif
#if EVALUATE_MODEL
    initModel();
#else
    if (!resuming) state.rgb = nearFieldTotal() * pixel.irradiance;
#endif

    int start = int(state.a), cursor = start, checkpointCursor = start;
    int end = emitterCount() + NEAR_FIELD_SAMPLES;
    // Each pass sums from 0, so that small terms are not lost against the total.
    Sum sum = Sum(0.0), checkpointSum = sum;
    for (int visit = 0; visit < visitLimit && cursor < end; visit++) {
        checkpointCursor = cursor;
        checkpointSum = sum;
        sum += nextContribution(cursor, pixel);
    }
    // If the driver cut the loops short, the last visit may be wrong.
    // The next pass repeats it, unless it was the only one.
    if (EVALUATE_MODEL == 1 && loopsWereCutShort() && checkpointCursor != start) {
        cursor = checkpointCursor;
        sum = checkpointSum;
    }
    state = vec4(state.rgb + sumAtPixel(sum), cursor < end ? float(cursor) : COMPLETE);
}
