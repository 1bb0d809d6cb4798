// Finds what the camera sees at a point in space.
#include "cloud/g-buffer"

uniform mat4 worldToClip;
// The width of the band around the picture that is lit but not shown, in pixels.
uniform int guardBand;
// Whether samples that miss the object give their weight to the others. Otherwise they count as dark.
uniform bool renormalizes;

struct ScreenSample {
    ivec2 pixel;
    vec3 position;
    bool isOnScreen;
    bool covered;
};

ScreenSample sampleScreen(vec3 point) {
    vec4 clip = worldToClip * vec4(point, 1.0);
    bool isOnScreen = max(abs(clip.x), abs(clip.y)) < clip.w;
    ivec2 size = textureSize(gBufferPositions, 0);
    ivec2 pixel = isOnScreen ? min(ivec2((0.5 + 0.5 * clip.xy / clip.w) * vec2(size)), size - 1) : ivec2(0);
    vec4 seen = texelFetch(gBufferPositions, pixel, 0);
    return ScreenSample(pixel, seen.xyz, isOnScreen, isOnScreen && seen.w > 0.0);
}

uniform vec3 boxHalfSize;

// Whether a sample is known to miss the object. Off the screen, only the bounding box can tell.
bool missesObject(ScreenSample seen, vec3 point) {
    return seen.isOnScreen ? !seen.covered : any(greaterThan(abs(point), 1.001 * boxHalfSize + 1e-4));
}

// How far along the view ray a sample lies from the pixel's tangent plane.
float depthOffset(ScreenSample seen, GBufferSample pixel) {
    float cosThetaO = abs(dot(pixel.normal, normalize(eye - pixel.position)));
    return abs(dot(seen.position - pixel.position, pixel.normal)) / max(cosThetaO, 0.05);
}

bvec2 isInGuardBand() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    return lessThan(min(pixel, textureSize(gBufferPositions, 0) - 1 - pixel), ivec2(guardBand));
}
