// Samples the environment by its brightness.
#include "common/frame"
#include "common/texels"
#include "layout/environment"
#include "lighting/environment"

// The grid of core/lighting/sky-grid.ts, as a list of packed EnvironmentCells.
uniform sampler2D skyGrid;
uniform vec2 skySize;
uniform float skyRowHeight;

vec4 skyTexel(float index) {
    return textureLod(skyGrid, listUv(int(index), skyRowHeight), 0.0);
}

float skyDensity(vec3 direction) {
    vec2 cell = clamp(floor(latLongOf(direction) * skySize), vec2(0.0), skySize - 1.0);
    return unpackEnvironmentCell(skyTexel(cell.x + skySize.x * cell.y)).pdf;
}

// The direction, and its density.
vec4 skyDirection(vec4 u) {
    float cell = floor(u.z * skySize.x * skySize.y);
    EnvironmentCell entry = unpackEnvironmentCell(skyTexel(cell));
    if (u.w >= entry.threshold) cell = entry.alias;
    float row = floor((cell + 0.5) / skySize.x), column = cell - row * skySize.x;
    float y = -mix(cos(PI * row / skySize.y), cos(PI * (row + 1.0) / skySize.y), u.y);
    vec2 around = sqrt(max(1.0 - y * y, 0.0)) * onCircle(2.0 * PI * ((column + u.x) / skySize.x - 0.5));
    return vec4(mapToWorld * vec3(around.x, y, around.y), unpackEnvironmentCell(skyTexel(cell)).pdf);
}
