// Chooses each cell's empty sphere for random-walk/distance-grid.glsl.
// The candidates are centred on cells further inside, and the one that covers the cell best wins.
#include "random-walk/distance-grid"

const int CANDIDATES = 12;

// The output of random-walk/distances.frag.glsl.
uniform sampler2D distances;
out vec4 sphere;

void main() {
    ivec3 cell = gridCellOfIndex(texelToIndex(gl_FragCoord.xy));
    vec3 p = gridCellCentre(cell);
    vec4 closest = gridTexel(distances, cell);
    float cellSize = length(gridCell) / sqrt(3.0), bestCoverage = -1e30;
    sphere = vec4(p, abs(closest.w));
    for (int k = 0; k < CANDIDATES; k++) {
        ivec3 candidate = gridCellAt(p + 0.7 * float(k) * cellSize * closest.xyz);
        float radius = gridTexel(distances, candidate).w;
        // The depth of the cell's centre in the sphere, less what the sphere's curvature takes from its corners.
        float coverage = radius - distance(p, gridCellCentre(candidate)) - 0.7 * cellSize * cellSize / radius;
        if (radius > 0.0 && coverage > bestCoverage) {
            bestCoverage = coverage;
            sphere = vec4(gridCellCentre(candidate), radius);
        }
    }
}
