#include "layout/luminance"

float luminance(vec3 color) {
    return dot(color, LUMINANCE);
}
