// The profile of the medium under a pixel, from core/techniques/radial-tables.ts. Lengths are in the model's units.
#include "cloud/medium"

uniform sampler2D radialTable;
// The radius that the tables end at, for the material's own mean free path.
uniform float tableReach;

// A cell of one of the tables of technique-medium.ts. Under maps, each channel is a texel with the four anchors.
vec3 tableAt(sampler2D table, int column, int row) {
#ifdef MAPPED
    ivec2 texel = ivec2(3 * column, row);
    return mixAnchors(mat3x4(texelFetch(table, texel, 0), texelFetch(table, texel + ivec2(1, 0), 0),
        texelFetch(table, texel + ivec2(2, 0), 0)));
#else
    return texelFetch(table, ivec2(column, row), 0).rgb;
#endif
}

// The factor by which the pixel's profile is wider than the tables'.
float profileStretch() {
#ifdef MAPPED
    return pixelMedium.meanFreePathScale;
#else
    return 1.0;
#endif
}

float profileReach() {
    return tableReach * profileStretch();
}

// The fractional cell of a radius. The reach is at the end of the last cell.
float radialCell(float radius) {
    float octaves = log2(max(radius / profileReach(), 1e-20));
    return clamp(float(RADIAL_CELLS) + float(CELLS_PER_OCTAVE) * octaves, 0.0, float(RADIAL_CELLS) - 1e-3);
}

// Rd, per square of the reach.
vec3 profileAt(float radius) {
    return radius < profileReach() ? tableAt(radialTable, int(radialCell(radius)), 0) : vec3(0.0);
}

// The integral of Rd over the plane, from `radius` out to the reach.
vec3 energyBeyond(float radius) {
    float cell = radialCell(radius);
    vec3 next = int(cell) + 1 < RADIAL_CELLS ? tableAt(radialTable, min(int(cell) + 1, RADIAL_CELLS - 1), 1) : vec3(0.0);
    return mix(tableAt(radialTable, int(cell), 1), next, fract(cell));
}

vec3 energyWithin(float radius) {
    return tableAt(radialTable, 0, 1) - energyBeyond(radius);
}
