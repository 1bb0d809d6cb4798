// Shows two images, the first left of `divide` and the second right of it, or shows their difference.
#include "common/luminance"
#include "display/tone"
#include "layout/difference-colors"

uniform sampler2D first;
uniform sampler2D second;
uniform float divide;
// The difference in luminance that gets the full colour, or 0 to show the pictures themselves.
uniform float fullScale;
out vec4 color;

vec3 radianceAt(sampler2D image, vec2 uv) {
    return texelFetch(image, ivec2(uv * vec2(textureSize(image, 0))), 0).rgb;
}

void main() {
    vec2 uv = gl_FragCoord.xy / outputSize;
    if (fullScale > 0.0) {
        float difference = luminance(radianceAt(first, uv) - radianceAt(second, uv)) / fullScale;
        color = vec4(min(abs(difference), 1.0) * (difference > 0.0 ? BRIGHTER : DARKER), 1.0);
    } else {
        color = vec4(uv.x < divide ? toneMappedPixel(first) : toneMappedPixel(second), 1.0);
    }
}
