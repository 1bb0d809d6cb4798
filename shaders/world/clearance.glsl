// A grid over the meshes that are filled with the medium. Each cell holds a distance from its centre within which there is no surface.
#include "common/texels"

uniform vec3 gridCorner, gridCell;

vec3 centreOf(ivec3 cell) {
    return gridCorner + (vec3(cell) + 0.5) * gridCell;
}

ivec3 cellNumbered(int index) {
    return ivec3(index, index / GRID_SIDE, index / (GRID_SIDE * GRID_SIDE)) % GRID_SIDE;
}

// No surface is nearer to this place, which may lie outside the grid.
float clearanceAt(sampler2D grid, vec3 place) {
    ivec3 cell = ivec3(clamp((place - gridCorner) / gridCell, 0.0, float(GRID_SIDE - 1)));
    const float ROW = float(LIST_WIDTH) / float(GRID_SIDE * GRID_SIDE * GRID_SIDE);
    float atCentre = textureLod(grid, listUv(cell.x + GRID_SIDE * (cell.y + GRID_SIDE * cell.z), ROW), 0.0).r;
    return max(atCentre - distance(place, centreOf(cell)), 0.0);
}
