// Each cell's sphere for random-walk/distance-grid.glsl:
// of those about the cells further in, the one that covers it best.
#include "random-walk/distance-grid"

const int CANDIDATES = 12;

// From random-walk/distances.frag.glsl.
uniform sampler2D distances;
out vec4 sphere;

void main() {
    ivec3 cell = cellNumbered(texelToIndex(gl_FragCoord.xy));
    vec3 place = centreOf(cell);
    vec4 own = gridTexel(distances, cell);
    float side = length(gridCell) / sqrt(3.0), best = -1e30;
    sphere = vec4(place, abs(own.w));
    for (int k = 0; k < CANDIDATES; k++) {
        ivec3 other = cellAt(place + 0.7 * float(k) * side * own.xyz);
        float radius = gridTexel(distances, other).w;
        // The depth of the cell's centre in the sphere, less what the sphere's curvature takes from its corners.
        float cover = radius - distance(place, centreOf(other)) - 0.7 * side * side / radius;
        if (radius > 0.0 && cover > best) {
            best = cover;
            sphere = vec4(centreOf(other), radius);
        }
    }
}
