// For each cell's centre, the way inwards from the nearest surface, and the distance to it, which is negative outside.
// Only the distance's size must be safe: the rest just helps to choose spheres.
// A shape that is no mesh counts as its box.
#include "common/loop-limit"
#include "random-walk/distance-grid"
#include "scene/intersect"

// In diagonals of a cell. Looking further takes long, and few flights would gain.
const float MAX_SEARCH_DISTANCE = 3.0;

out vec4 nearest;

float distanceToBox(vec3 low, vec3 high, vec3 place) {
    return distance(place, clamp(place, low, high));
}

// To the origin.
float distanceToEdge(vec3 a, vec3 b) {
    return length(mix(a, b, clamp(dot(a, a - b) / max(dot(a - b, a - b), 1e-30), 0.0, 1.0)));
}

// To the origin. The face is the triangle's normal.
float distanceToTriangle(vec3 a, vec3 b, vec3 c, vec3 face) {
    vec3 sides = face * mat3(cross(a, b - a), cross(b, c - b), cross(c, a - c));
    float toEdges = min(distanceToEdge(a, b), min(distanceToEdge(b, c), distanceToEdge(c, a)));
    return min(min(sides.x, sides.y), sides.z) > 0.0 ? min(abs(dot(a, face)), toEdges) : toEdges;
}

void findClosestPointOnMesh(int object, ObjectGeometry geometry, vec3 worldPlace) {
    mat3x4 matrix = objectInverseTransform(object);
    vec3 place = vec4(worldPlace, 1.0) * matrix;
    // Gershgorin's bound on how much the matrix stretches any length.
    mat3 squared = transpose(mat3(matrix)) * mat3(matrix);
    vec3 sums = abs(squared[0]) + abs(squared[1]) + abs(squared[2]);
    float stretch = sqrt(max(max(sums.x, sums.y), sums.z)), reach = stretch * abs(nearest.w);
    Bvh bvh = blasOf(geometry);
    float rowHeight = ROW_HEIGHT(blasNodes);
    BlasGrid grid = blasGridOf(bvh, rowHeight);
    for (int node = 0, triangle = 0, left = 0; node < bvh.nodeCount || left > 0;) {
        for (int visited = 1; left == 0; visited++) {
            BlasNode box = blasNodeAt(bvh, node, rowHeight);
            bool isNear = distanceToBox(box.low * grid.cell, box.high * grid.cell, place - grid.origin) < reach;
            node = isNear || box.count > 0 ? node + 1 : box.link;
            left = isNear ? box.count : 0;
            triangle = bvh.firstTriangle + box.link;
            if (visited == NODES_PER_TRIANGLE_TEST || left > 0 || node >= bvh.nodeCount) break;
        }
        mat3 p = triangleVertices(meshPositions, triangle++);
        vec3 face = cross(p[1] - p[0], p[2] - p[0]);
        face /= max(length(face), 1e-30);
        float gap = distanceToTriangle(p[0] - place, p[1] - place, p[2] - place, face);
        if (left > 0 && gap < reach) {
            reach = gap;
            nearest = vec4(-mat3(matrix) * face, dot(p[0] - place, face) < 0.0 ? -gap : gap) / stretch;
        }
        left = max(left - 1, 0);
    }
}

void main() {
    vec3 place = centreOf(cellNumbered(texelToIndex(gl_FragCoord.xy)));
    nearest = vec4(0.0, 0.0, 0.0, MAX_SEARCH_DISTANCE * length(gridCell));
    for (int node = 0; node < tlasNodeCount;) {
        BvhNode box = tlasNodeAt(node, ROW_HEIGHT(tlasNodes));
        BvhLink leaf = unpackBvhLink(box.leaf);
        float gap = distanceToBox(box.low, box.high, place);
        node = gap < abs(nearest.w) ? node + 1 : box.skip;
        for (int object = leaf.index; object < leaf.index + leaf.count && gap < abs(nearest.w); object++) {
            ObjectGeometry geometry = readObjectGeometry(object);
            if (geometry.shape == SHAPE_MESH) findClosestPointOnMesh(object, geometry, place);
            else nearest = vec4(0.0, 0.0, 0.0, gap);
        }
    }
    // The factor covers rounding.
    nearest.w *= loopsWereCutShort() ? 0.0 : 0.999;
}
