// One level of SVGF's edge-avoiding à-trous filter (Schied et al. 2017, section 4.3).
// It stops at geometric edges, and at differences that the variance does not explain.
#include "common/camera"
#include "svgf/guide"

// The width of the luminance edge-stopping function, in standard deviations.
const float TOLERANCE = 2.0;

uniform sampler2D signals, guides, noisy;
uniform int stride;
// Whether subsurface light was path traced, and so is noisy.
uniform bool hasNoisyMedia;
// The last level remodulates the albedo, and blends with the noisy image by this weight.
// It is negative for the other levels.
uniform float strength;
out vec4 filtered;

vec3 positionAt(ivec2 pixel, float depth) {
    return depth * (rayCorner + (float(pixel.x) + 0.5) * rayAcross + (float(pixel.y) + 0.5) * rayUp);
}

vec4 filterSurface(ivec2 centre, vec4 guide, vec4 centreSignal) {
    vec4 sum = centreSignal;
    vec3 normal = octDecode(guide.xy), position = positionAt(centre, guide.w);
    float weightSum = 1.0;
    float sigmaDepth = 0.5 * float(stride) * guide.w * length(rayUp);
    float sharpness = mirrorSharpness();
    float normalFalloff = 64.0 * exp2(5.0 * sharpness);
    float tolerance = TOLERANCE * (1.0 - 0.8 * sharpness);
    for (int k = 0; k < 8 && guide.z > 0.0; k++) {
        int tap = k + k / 4;
        ivec2 offset = ivec2(tap % 3, tap / 3) - 1;
        ivec2 pixel = centre + stride * offset;
        vec4 tapGuide = texelFetch(guides, pixel, 0);
        vec4 signal = texelFetch(signals, pixel, 0);
        if (!isInBounds(guides, pixel) || tapGuide.z != guide.z) continue;
        float normalDistance = 1.0 - dot(octDecode(tapGuide.xy), normal);
        float planeDistance = abs(dot(positionAt(pixel, tapGuide.w) - position, normal)) / sigmaDepth;
        // Using both pixels' variances makes the weight symmetric, so that the filter conserves energy.
        float colorDistance = brightness(abs(signal.rgb - centreSignal.rgb))
            * inversesqrt(signal.a + centreSignal.a + 1e-20) / tolerance;
        float weight = (offset.x * offset.y == 0 ? 0.6 : 0.36)
            * exp(-normalFalloff * normalDistance - planeDistance * planeDistance - colorDistance);
        sum += weight * vec4(signal.rgb, weight * signal.a);
        weightSum += weight;
    }
    return sum / vec4(vec3(weightSum), weightSum * weightSum);
}

// The filter for subsurface light, which hardly depends on the normal. Its chroma varies less than its brightness, so
// chroma is filtered more widely. The kernel is 5×5, which leaves no streaks.
vec4 filterMedium(ivec2 centre, vec4 guide, vec4 centreSignal) {
    vec4 sum = vec4(0.0);
    vec3 normal = octDecode(guide.xy);
    vec3 position = positionAt(centre, guide.w);
    vec3 chroma = vec3(0.0);
    float weightSum = 0.0;
    float sigmaDepth = 2.0 * float(stride) * guide.w * length(rayUp);
    // The first levels have weak edge stopping, so that they spread fireflies even in a crease.
    float tolerance = TOLERANCE * (1.0 + 4.0 / float(stride));
    float normalFalloff = min(2.0 * float(stride), 8.0);
    for (int k = 0; k < 25; k++) {
        ivec2 offset = ivec2(k % 5, k / 5) - 2, pixel = centre + stride * offset;
        vec4 tapGuide = texelFetch(guides, pixel, 0);
        vec4 signal = texelFetch(signals, pixel, 0);
        if (!isInBounds(guides, pixel) || tapGuide.z != guide.z) continue;
        vec3 tapNormal = octDecode(tapGuide.xy);
        float normalDistance = 1.0 - dot(tapNormal, normal);
        float planeDistance = 0.5 * dot(positionAt(pixel, tapGuide.w) - position, normal + tapNormal) / sigmaDepth;
        float spatialWeight = exp(-0.45 * dot(vec2(offset), vec2(offset)) - planeDistance * planeDistance);
        vec3 zScore = (signal.rgb - centreSignal.rgb) * inversesqrt(signal.a + centreSignal.a + 1e-20);
        float weight = spatialWeight * exp(-normalFalloff * normalDistance - abs(brightness(zScore)) / tolerance);
        sum += weight * vec4(signal.rgb, weight * signal.a);
        weightSum += weight;
        chroma += spatialWeight
            * exp(-0.25 * normalFalloff * normalDistance - 0.5 * brightness(abs(zScore)) / tolerance) * signal.rgb;
    }
    sum /= vec4(vec3(weightSum), weightSum * weightSum);
    return vec4(chroma / max(brightness(chroma), 1e-20) * brightness(sum.rgb), sum.a);
}

void main() {
    ivec2 centre = ivec2(gl_FragCoord.xy);
    bool isMedium = hasNoisyMedia && readGColor().emissionScale < 0.0;
    if (isMedium) filtered = filterMedium(centre, fetchPixel(guides), fetchPixel(signals));
    else filtered = filterSurface(centre, fetchPixel(guides), fetchPixel(signals));
    if (strength >= 0.0) {
        filtered = vec4(mix(fetchPixel(noisy).rgb, filtered.rgb * demodulationAlbedo(), strength), 1.0);
    }
}
