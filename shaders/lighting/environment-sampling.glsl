// Importance sampling of the environment map by its luminance, with an alias table.
#include "common/frame"
#include "common/texels"
#include "layout/environment"
#include "lighting/environment"

// The grid of core/lighting/environment-alias-table.ts, as a list of packed EnvironmentCells.
uniform sampler2D environmentTable;
uniform vec2 environmentGridSize;
uniform float environmentTableRowHeight;

vec4 environmentTableTexel(float index) {
    return textureLod(environmentTable, indexToUv(int(index), environmentTableRowHeight), 0.0);
}

// The solid-angle pdf of sampleEnvironmentDirection.
float environmentPdf(vec3 direction) {
    vec2 cell = clamp(floor(directionToLatLong(direction) * environmentGridSize), vec2(0.0), environmentGridSize - 1.0);
    return unpackEnvironmentCell(environmentTableTexel(cell.x + environmentGridSize.x * cell.y)).pdf;
}

// Returns a direction in xyz and its solid-angle pdf in w. u.zw pick a cell, and u.xy a uniform direction in it.
vec4 sampleEnvironmentDirection(vec4 u) {
    float cell = floor(u.z * environmentGridSize.x * environmentGridSize.y);
    EnvironmentCell entry = unpackEnvironmentCell(environmentTableTexel(cell));
    if (u.w >= entry.threshold) cell = entry.alias;
    float row = floor((cell + 0.5) / environmentGridSize.x);
    float column = cell - row * environmentGridSize.x;
    float y = -mix(cos(PI * row / environmentGridSize.y), cos(PI * (row + 1.0) / environmentGridSize.y), u.y);
    vec2 horizontal = sqrt(max(1.0 - y * y, 0.0)) * onCircle(2.0 * PI * ((column + u.x) / environmentGridSize.x - 0.5));
    return vec4(mapToWorld * vec3(horizontal.x, y, horizontal.y),
        unpackEnvironmentCell(environmentTableTexel(cell)).pdf);
}
