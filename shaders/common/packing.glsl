// Several small numbers in the 24 bits that a float holds exactly.
#include "layout/unorm-pair"

float packUnorm2x12(vec2 shares) {
    ivec2 steps = ivec2(round(UNORM_STEPS * clamp(shares, 0.0, 1.0)));
    return float(packUnormPair(UnormPair(steps.x, steps.y)));
}

vec2 unpackUnorm2x12(float both) {
    UnormPair steps = unpackUnormPair(int(both));
    return vec2(steps.x, steps.y) / UNORM_STEPS;
}

float packColor(vec3 color) {
    return dot(round(255.0 * sqrt(clamp(color, 0.0, 1.0))), vec3(1.0, 256.0, 65536.0));
}

vec3 unpackColor(float all) {
    vec3 root = vec3((ivec3(all) >> ivec3(0, 8, 16)) & 255) / 255.0;
    return root * root;
}

// A direction as a place in the unit square, by unfolding an octahedron (Cigolle et al. 2014).
vec2 octEncode(vec3 direction) {
    vec2 place = direction.xy / (abs(direction.x) + abs(direction.y) + abs(direction.z));
    return 0.5 + 0.5 * (direction.z < 0.0 ? (1.0 - abs(place.yx)) * (2.0 * step(0.0, place) - 1.0) : place);
}

vec3 octDecode(vec2 shares) {
    vec2 place = 2.0 * shares - 1.0;
    float z = 1.0 - abs(place.x) - abs(place.y);
    return normalize(vec3(place + min(z, 0.0) * (2.0 * step(0.0, place) - 1.0), z));
}
