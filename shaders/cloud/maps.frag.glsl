#include "cloud/pixel-maps"

out vec4 values;

void main() {
    vec3 position;
    values = lookUpPixelMaps(position);
}
