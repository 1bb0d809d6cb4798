// A box with one word for each axis, whose two ends are given in steps of a grid.
#include "layout/quantized-box"

const uint BOX_STEPS = (1u << BOX_BITS) - 1u;

// Converting by way of a signed int is faster in software renderers.
vec3 quantizedLow(uvec3 box) {
    return vec3(ivec3(box & BOX_STEPS));
}

vec3 quantizedHigh(uvec3 box) {
    return vec3(ivec3(box >> BOX_BITS));
}
