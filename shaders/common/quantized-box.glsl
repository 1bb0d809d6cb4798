// A quantized bounding box has one word for each axis, which holds its two ends as grid coordinates.
#include "layout/quantized-box"

const uint BOX_STEPS = (1u << BOX_BITS) - 1u;

// Converting by way of a signed int is faster in software renderers.
vec3 quantizedLow(uvec3 box) {
    return vec3(ivec3(box & BOX_STEPS));
}

vec3 quantizedHigh(uvec3 box) {
    return vec3(ivec3(box >> BOX_BITS));
}
