// SVGF's reprojection: fetches each pixel's history, unless it was disoccluded (Schied et al. 2017, section 4.1).
#include "common/camera"
#include "svgf/guide"

uniform sampler2D noisy, previousLight, previousMoments, previousGuide;
uniform bool hasHistory;
uniform vec3 forward;
layout(location = 0) out vec4 light;
// The reprojected illumination, with the history's length in frames in alpha.
layout(location = 1) out vec4 history;
layout(location = 2) out vec4 moments;
layout(location = 3) out vec4 guide;

void main() {
    GBufferMotion previous = readGMotion();
    light = vec4(fetchPixel(noisy).rgb / demodulationAlbedo(), 1.0);
    float depth = dot(readGPosition().position - eye, forward);
    guide = readGObject() < 0 ? vec4(0.0) : vec4(readGNormal().octNormal, previous.stableId, depth);
    history = moments = vec4(0.0);
    if (!hasHistory || readGObject() < 0 || previous.previousDepth <= 0.0) return;

    vec2 size = vec2(textureSize(previousGuide, 0));
    vec2 coords = previous.previousUv * size - 0.5;
    vec3 normal = octDecode(guide.xy);
    // The depth tolerance allows for how much a slanted surface's depth changes from one pixel to the next.
    float pixelAngle = length(rayUp) * float(textureSize(noisy, 0).y) / size.y;
    float cosTheta = max(abs(dot(normal, cameraRayDirection(gl_FragCoord.xy))), 0.05);
    float depthTolerance = previous.previousDepth * (0.003 + 2.0 * pixelAngle / cosTheta);
    float weightSum = 0.0;
    for (int k = 0; k < 4; k++) {
        ivec2 tap = ivec2(k & 1, k >> 1), pixel = ivec2(floor(coords)) + tap;
        vec2 tapWeights = mix(1.0 - fract(coords), fract(coords), vec2(tap));
        vec4 tapGuide = texelFetch(previousGuide, pixel, 0);
        bool isOtherSurface = tapGuide.z != guide.z || abs(tapGuide.w - previous.previousDepth) > depthTolerance;
        if (!isInBounds(previousGuide, pixel) || isOtherSurface || dot(octDecode(tapGuide.xy), normal) < 0.8) continue;
        weightSum += tapWeights.x * tapWeights.y;
        history += tapWeights.x * tapWeights.y * texelFetch(previousLight, pixel, 0);
        moments += tapWeights.x * tapWeights.y * texelFetch(previousMoments, pixel, 0);
    }
    // Renormalizes the bilinear weights of the valid taps. With too little weight left, the history is dropped.
    float scale = weightSum > 0.05 ? 1.0 / weightSum : 0.0;
    history *= scale;
    moments *= scale;
}
