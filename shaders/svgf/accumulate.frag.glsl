// SVGF's temporal accumulation and variance estimation (Schied et al. 2017, section 4.2).
#include "svgf/guide"

const int RADIUS = 2;

uniform float maxHistoryLength;
uniform sampler2D lights, histories, previousMoments, guides;
layout(location = 0) out vec4 history;
layout(location = 1) out vec4 moments;
layout(location = 2) out vec4 guide;
// The accumulated illumination, with its variance in alpha.
layout(location = 3) out vec4 signal;

void main() {
    guide = fetchPixel(guides);
    vec3 normal = octDecode(guide.xy);
    // Sums over nearby pixels of the same surface.
    // The moments, each with a count in z, are of this frame's brightness and of its change from the history.
    // pooledVariance holds the temporal squared deviations and their degrees of freedom.
    vec3 spatialMoments = vec3(0.0);
    vec3 changeMoments = vec3(0.0);
    vec3 pooledVariance = vec3(0.0);
    float maxNeighbour = 0.0;
    for (int k = 0; k < (2 * RADIUS + 1) * (2 * RADIUS + 1) && guide.z > 0.0; k++) {
        ivec2 pixel = ivec2(gl_FragCoord.xy) + ivec2(k % (2 * RADIUS + 1), k / (2 * RADIUS + 1)) - RADIUS;
        vec4 tapGuide = texelFetch(guides, pixel, 0);
        if (!isInBounds(guides, pixel) || tapGuide.z != guide.z || dot(octDecode(tapGuide.xy), normal) < 0.7) continue;
        vec2 tapMoments = texelFetch(previousMoments, pixel, 0).xy;
        float historyLength = texelFetch(histories, pixel, 0).a;
        float value = brightness(texelFetch(lights, pixel, 0).rgb);
        if (pixel != ivec2(gl_FragCoord.xy)) maxNeighbour = max(maxNeighbour, value);
        spatialMoments += vec3(value, value * value, 1.0);
        if (historyLength > 0.0)
            changeMoments += vec3(value - tapMoments.x, (value - tapMoments.x) * (value - tapMoments.x), 1.0);
        if (historyLength > 1.5) pooledVariance +=
            vec3(max(tapMoments.y - tapMoments.x * tapMoments.x, 0.0) * historyLength, historyLength - 1.0, 0.0);
    }
    spatialMoments.xy /= max(spatialMoments.z, 1.0);
    changeMoments.xy /= max(changeMoments.z, 1.0);
    float spatialVariance = max(spatialMoments.y - spatialMoments.x * spatialMoments.x, 0.0),
        temporalVariance = pooledVariance.x / max(pooledVariance.y, 1.0);

    // Shadows and reflections move with no motion vector, so history is rejected where the change exceeds the noise.
    float changeVariance = max(changeMoments.y - changeMoments.x * changeMoments.x, temporalVariance)
        / max(changeMoments.z, 1.0);
    float confidence = 1.0 - smoothstep(2.0, 3.5, abs(changeMoments.x) * inversesqrt(changeVariance + 1e-20));
    vec4 previous = fetchPixel(histories);
    vec3 light = fetchPixel(lights).rgb;
    // History is also rejected where it lies far from the current mean of the pixel's neighbourhood.
    float localVariance = spatialVariance + 0.25 * temporalVariance + 1e-6 * spatialMoments.y + 1e-20;
    float zScore = abs(brightness(previous.rgb) - spatialMoments.x) * inversesqrt(localVariance);
    confidence *= 1.0 - smoothstep(2.0, 4.0, zScore);
    float historyLength =
        1.0 + confidence * confidence * min(previous.a, (maxHistoryLength - 1.0) * (1.0 - mirrorSharpness()));
    float value = brightness(light);

    history = vec4(mix(previous.rgb, light, 1.0 / historyLength), historyLength);
    moments = vec4(mix(fetchPixel(previousMoments).xy, vec2(value, value * value), 1.0 / historyLength), 0.0, 0.0);
    float variance = pooledVariance.y > 2.0 * spatialMoments.z
        ? min(0.5 * (temporalVariance + changeMoments.y), max(spatialVariance, temporalVariance))
        : spatialVariance;
    // A pixel that is brighter than all its neighbours is a firefly. Raising its variance makes the filter spread it.
    float excess = max(brightness(history.rgb) - maxNeighbour, 0.0);
    signal = vec4(history.rgb, variance / historyLength + 16.0 * excess * excess);
}
