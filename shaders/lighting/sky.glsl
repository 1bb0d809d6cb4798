// Samples the environment by its brightness.
#include "common/frame"
#include "lighting/environment"

// The grid of core/lighting/sky-grid.ts: each cell's threshold, its alias, and its density.
uniform sampler2D skyGrid;

float skyDensity(vec3 direction) {
    ivec2 size = textureSize(skyGrid, 0);
    return texelFetch(skyGrid, clamp(ivec2(placeIn(skyGrid, direction) + 0.5), ivec2(0), size - 1), 0).z;
}

// The direction, and its density.
vec4 skyDirection(vec4 u) {
    ivec2 size = textureSize(skyGrid, 0);
    int cell = int(u.z * float(size.x * size.y));
    vec4 entry = texelFetch(skyGrid, ivec2(cell % size.x, cell / size.x), 0);
    if (u.w >= entry.x) cell = int(entry.y);
    ivec2 texel = ivec2(cell % size.x, cell / size.x);
    float y = -mix(cos(PI * float(texel.y) / float(size.y)), cos(PI * float(texel.y + 1) / float(size.y)), u.y);
    vec2 around = sqrt(max(1.0 - y * y, 0.0)) * onCircle(2.0 * PI * ((float(texel.x) + u.x) / float(size.x) - 0.5));
    return vec4(mapToWorld * vec3(around.x, y, around.y), texelFetch(skyGrid, texel, 0).z);
}
