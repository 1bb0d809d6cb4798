#include "display/view-transforms"
#include "layout/view-transform"

uniform vec2 outputSize;
uniform float gain;
uniform float gamma;

// Exposure and the view transform. The floors keep the base of pow() positive, since GLSL leaves a negative one undefined.
vec3 toneMap(vec3 linear) {
    vec3 color = clamp(gain * linear, 1e-20, MAX_EXPOSED);
    if (VIEW_TRANSFORM == TRANSFORM_GAMMA) return pow(min(color, 1.0), vec3(1.0 / gamma));
    if (VIEW_TRANSFORM == TRANSFORM_AGX) color = AgXToneMapping(color);
    if (VIEW_TRANSFORM == TRANSFORM_ACES) color = ACESFilmicToneMapping(color);
    if (VIEW_TRANSFORM == TRANSFORM_NEUTRAL) color = NeutralToneMapping(color);
    return sRGBTransferOETF(vec4(max(color, 1e-20), 1.0)).rgb;
}

vec3 toneMappedTexel(sampler2D picture, ivec2 pixel) {
    return toneMap(texelFetch(picture, clamp(pixel, ivec2(0), textureSize(picture, 0) - 1), 0).rgb);
}

// Upscales an image with a manual bilinear filter, since filtering float textures is optional in WebGL2.
vec3 toneMappedPixel(sampler2D picture) {
    vec2 coords = gl_FragCoord.xy * vec2(textureSize(picture, 0)) / outputSize - 0.5;
    if (vec2(textureSize(picture, 0)) == outputSize) coords = floor(gl_FragCoord.xy);
    vec2 t = fract(coords);
    vec3 sum = vec3(0.0);
    // A picture at its own size needs one tap. A software renderer skips the rest of a loop, but never a branch.
    for (int k = 0;; k++) {
        ivec2 tap = ivec2(k & 1, k >> 1);
        vec2 weight = mix(1.0 - t, t, vec2(tap));
        sum += weight.x * weight.y * toneMappedTexel(picture, ivec2(floor(coords)) + tap);
        if (k == 3 || t == vec2(0.0)) break;
    }
    return sum;
}
