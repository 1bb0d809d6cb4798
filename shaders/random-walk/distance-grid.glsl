// A grid for empty-space skipping, over the meshes that contain the medium. Each cell holds the centre and radius of a
// sphere with no surface in it. Near a surface that is a large sphere further in, which fits as closely as a plane.
#include "common/texels"

uniform vec3 gridCorner, gridCell;

vec3 gridCellCentre(ivec3 cell) {
    return gridCorner + (vec3(cell) + 0.5) * gridCell;
}

ivec3 gridCellOfIndex(int index) {
    return ivec3(index, index / GRID_SIDE, index / (GRID_SIDE * GRID_SIDE)) % GRID_SIDE;
}

// The cell that contains `p`, or the nearest cell if `p` is outside the grid.
ivec3 gridCellAt(vec3 p) {
    return ivec3(clamp((p - gridCorner) / gridCell, 0.0, float(GRID_SIDE - 1)));
}

vec4 gridTexel(sampler2D grid, ivec3 cell) {
    const float ROW = float(DATA_TEXTURE_WIDTH) / float(GRID_SIDE * GRID_SIDE * GRID_SIDE);
    return textureLod(grid, indexToUv(cell.x + GRID_SIDE * (cell.y + GRID_SIDE * cell.z), ROW), 0.0);
}

// How far a ray runs within a sphere: 0 if it starts outside.
float distanceInSphere(vec4 sphere, vec3 origin, vec3 direction) {
    vec3 offset = sphere.xyz - origin;
    float tClosest = dot(offset, direction);
    float radiusSquaredLeft = sphere.w * sphere.w - dot(offset, offset);
    return radiusSquaredLeft > 0.0 ? tClosest + sqrt(tClosest * tClosest + radiusSquaredLeft) : 0.0;
}
