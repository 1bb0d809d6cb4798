// Integrates Rd times the irradiance over the surface, for each pixel. A pass does a bounded amount
// of work and leaves its cursor in alpha for the next one; alpha is negative once the sum is complete.
#include "common/loop-limit"
#include "cloud/sources"
#include "lighting/environment"

const float COMPLETE = -1.0;

uniform vec3 core;
uniform int visitLimit;
uniform bool resuming;
uniform sampler2D previous;
out vec4 state;

// The first sample of each pixel, which later ones copy unless an edge lies between them. Its sums come as `previous`.
uniform bool hasFirst;
uniform float pixelAngle;
uniform sampler2D firstPositions;
uniform sampler2D firstNormals;
uniform sampler2D firstIrradiance;

#if DIRECT
#include "cloud/direct"
#else
const int CORE_SAMPLES = 0;

vec3 nextContribution(inout int cursor, Seen seen) {
    Source source;
    return nextSource(cursor, seen, source) ? source.flux * source.kernel : vec3(0.0);
}
#endif

#if OCCLUDED
#include "cloud/openness"
#endif

vec4 initialState(Seen seen) {
    if (!seen.covered) return vec4(vec3(0.0), COMPLETE);
    if (hasFirst) {
        Seen first = seenIn(firstPositions, firstNormals, firstIrradiance);
        bool close = distance(first.position, seen.position) < 3.0 * pixelAngle * distance(eye, seen.position);
        if (first.covered && close && dot(first.normal, seen.normal) > 0.8) {
            vec3 sum = texelFetch(previous, ivec2(gl_FragCoord.xy), 0).rgb;
            vec3 change = OCCLUDED == 1 ? vec3(0.0) : core * (seen.irradiance - first.irradiance);
            return vec4(max(sum + change, min(sum, 0.0)), COMPLETE);
        }
    }
    return vec4(0.0);
}

void main() {
    Seen seen = seenHere();
#if AT_VERTICES
    // The core is left to each pixel, so that shadows stay sharp. Only occlusion must be found here.
    seen.normal = normalize(seen.normal + 1e-12);
    seen.irradiance = OCCLUDED == 1 ? lookAlong(irradianceMap, seen.normal) : vec3(0.0);
#endif
    state = resuming ? texelFetch(previous, ivec2(gl_FragCoord.xy), 0) : initialState(seen);
    if (state.a < 0.0) return;
#if OCCLUDED
    if (DIRECT == 1 || !resuming) seen.irradiance *= opennessAt(seen);
#endif
#if DIRECT
    modelInit();
#else
    if (!resuming) state.rgb = core * seen.irradiance;
#endif

    int start = int(state.a), cursor = start, trustedCursor = start;
    int end = sourceCount() + CORE_SAMPLES;
    // Each pass sums from 0, so that small terms are not lost against the total.
    vec3 sum = vec3(0.0), trustedSum = sum;
    for (int visit = 0; visit < visitLimit && cursor < end; visit++) {
        trustedCursor = cursor;
        trustedSum = sum;
        sum += nextContribution(cursor, seen);
    }
    // The last visit may be wrong, so the next pass repeats it, unless even one visit is too much.
    if (DIRECT == 1 && loopsWereCutShort() && trustedCursor != start) {
        cursor = trustedCursor;
        sum = trustedSum;
    }
    state = vec4(state.rgb + sum, cursor < end ? float(cursor) : COMPLETE);
}
