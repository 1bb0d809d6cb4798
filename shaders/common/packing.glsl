// Packs several small numbers into the 24 bits that a float holds exactly.
#include "layout/unorm-pair"

float packUnorm2x12(vec2 values) {
    ivec2 steps = ivec2(round(UNORM_STEPS * clamp(values, 0.0, 1.0)));
    return float(packUnormPair(UnormPair(steps.x, steps.y)));
}

vec2 unpackUnorm2x12(float bits) {
    UnormPair steps = unpackUnormPair(int(bits));
    return vec2(steps.x, steps.y) / UNORM_STEPS;
}

// Stores 8 bits for each channel, of its square root, which keeps dark colours precise.
float packColor(vec3 color) {
    return dot(round(255.0 * sqrt(clamp(color, 0.0, 1.0))), vec3(1.0, 256.0, 65536.0));
}

vec3 unpackColor(float bits) {
    vec3 root = vec3((ivec3(bits) >> ivec3(0, 8, 16)) & 255) / 255.0;
    return root * root;
}

// The octahedral encoding of a direction as a point of the unit square (Cigolle et al. 2014).
vec2 octEncode(vec3 direction) {
    vec2 p = direction.xy / (abs(direction.x) + abs(direction.y) + abs(direction.z));
    return 0.5 + 0.5 * (direction.z < 0.0 ? (1.0 - abs(p.yx)) * (2.0 * step(0.0, p) - 1.0) : p);
}

vec3 octDecode(vec2 encoded) {
    vec2 p = 2.0 * encoded - 1.0;
    float z = 1.0 - abs(p.x) - abs(p.y);
    return normalize(vec3(p + min(z, 0.0) * (2.0 * step(0.0, p) - 1.0), z));
}
