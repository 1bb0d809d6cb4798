// Two pictures: the first left of `divide` and the second right of it, or their difference.
#include "common/luminance"
#include "display/tone"
#include "layout/difference-colors"

uniform sampler2D first;
uniform sampler2D second;
uniform float divide;
// The difference in luminance that gets the full colour, or 0 to show the pictures themselves.
uniform float fullScale;
out vec4 color;

vec3 radianceAt(sampler2D picture, vec2 share) {
    return texelFetch(picture, ivec2(share * vec2(textureSize(picture, 0))), 0).rgb;
}

void main() {
    vec2 share = gl_FragCoord.xy / outputSize;
    if (fullScale > 0.0) {
        float difference = luminance(radianceAt(first, share) - radianceAt(second, share)) / fullScale;
        color = vec4(min(abs(difference), 1.0) * (difference > 0.0 ? BRIGHTER : DARKER), 1.0);
    } else {
        color = vec4(share.x < divide ? toneMappedPixel(first) : toneMappedPixel(second), 1.0);
    }
}
