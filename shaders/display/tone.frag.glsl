#include "display/tone"

uniform sampler2D picture;
out vec4 color;

void main() {
    color = vec4(toneMappedPixel(picture), 1.0);
}
