// Draws a line just outside the mask, where a ring of samples about the pixel reaches into it.
#include "common/constants"

uniform sampler2D mask;
// The line's width, as a fraction of the picture's width and height.
uniform vec2 width;
uniform vec3 tint;
in vec2 maskCoords;
out vec4 color;

const int TAPS = 8;

void main() {
    float covered = 0.0;
    for (int i = 0; i < TAPS; i++) {
        float angle = 2.0 * PI * float(i) / float(TAPS);
        covered += textureLod(mask, maskCoords + width * vec2(cos(angle), sin(angle)), 0.0).r;
    }
    color = vec4(tint, min(0.7 * covered, 1.0) * (1.0 - textureLod(mask, maskCoords, 0.0).r));
}
