// For each cell's centre, finds the inward normal of the closest surface and the distance to it, negative outside.
// Only the distance's magnitude must be conservative: its sign and the normal just help to choose the empty spheres.
// A shape that is not a mesh counts as its bounding box.
#include "common/loop-limit"
#include "random-walk/distance-grid"
#include "scene/intersect"

// The search radius, in cell diagonals. A wider search is slow, and few free paths would gain from it.
const float MAX_SEARCH_DISTANCE = 3.0;

out vec4 nearest;

float distanceToBox(vec3 low, vec3 high, vec3 p) {
    return distance(p, clamp(p, low, high));
}

// The distance from the origin to the segment ab. The floor guards against a segment of length 0.
float distanceToEdge(vec3 a, vec3 b) {
    return length(mix(a, b, clamp(dot(a, a - b) / max(dot(a - b, a - b), 1e-30), 0.0, 1.0)));
}

// The distance from the origin to the triangle abc, whose unit normal is `ng`.
float distanceToTriangle(vec3 a, vec3 b, vec3 c, vec3 ng) {
    vec3 edgeSigns = ng * mat3(cross(a, b - a), cross(b, c - b), cross(c, a - c));
    float toEdges = min(distanceToEdge(a, b), min(distanceToEdge(b, c), distanceToEdge(c, a)));
    return min(min(edgeSigns.x, edgeSigns.y), edgeSigns.z) > 0.0 ? min(abs(dot(a, ng)), toEdges) : toEdges;
}

void findClosestPointOnMesh(int object, ObjectGeometry geometry, vec3 worldPoint) {
    mat3x4 worldToObject = objectInverseTransform(object);
    vec3 point = vec4(worldPoint, 1.0) * worldToObject;
    // Gershgorin's bound on how much the matrix stretches any length.
    mat3 gram = transpose(mat3(worldToObject)) * mat3(worldToObject);
    vec3 rowSums = abs(gram[0]) + abs(gram[1]) + abs(gram[2]);
    float maxScale = sqrt(max(max(rowSums.x, rowSums.y), rowSums.z));
    float searchRadius = maxScale * abs(nearest.w);
    Bvh bvh = blasOf(geometry);
    float rowHeight = ROW_HEIGHT(blasNodes);
    BlasGrid grid = blasGridOf(bvh, rowHeight);
    for (int node = 0, triangle = 0, trianglesLeft = 0; node < bvh.nodeCount || trianglesLeft > 0;) {
        for (int visited = 1; trianglesLeft == 0; visited++) {
            BlasNode box = blasNodeAt(bvh, node, rowHeight);
            bool isNear = distanceToBox(box.low * grid.cell, box.high * grid.cell, point - grid.origin) < searchRadius;
            node = isNear || box.count > 0 ? node + 1 : box.link;
            trianglesLeft = isNear ? box.count : 0;
            triangle = bvh.firstTriangle + box.link;
            if (visited == NODES_PER_TRIANGLE_TEST || trianglesLeft > 0 || node >= bvh.nodeCount) break;
        }
        mat3 p = triangleVertices(meshPositions, triangle++);
        vec3 ng = cross(p[1] - p[0], p[2] - p[0]);
        ng /= max(length(ng), 1e-30);
        float dist = distanceToTriangle(p[0] - point, p[1] - point, p[2] - point, ng);
        if (trianglesLeft > 0 && dist < searchRadius) {
            searchRadius = dist;
            nearest = vec4(-mat3(worldToObject) * ng, dot(p[0] - point, ng) < 0.0 ? -dist : dist) / maxScale;
        }
        trianglesLeft = max(trianglesLeft - 1, 0);
    }
}

void main() {
    vec3 p = gridCellCentre(gridCellOfIndex(texelToIndex(gl_FragCoord.xy)));
    nearest = vec4(0.0, 0.0, 0.0, MAX_SEARCH_DISTANCE * length(gridCell));
    for (int node = 0; node < tlasNodeCount;) {
        BvhNode box = tlasNodeAt(node, ROW_HEIGHT(tlasNodes));
        BvhLink leaf = unpackBvhLink(box.leaf);
        float boxDistance = distanceToBox(box.low, box.high, p);
        node = boxDistance < abs(nearest.w) ? node + 1 : box.skip;
        for (int object = leaf.index; object < leaf.index + leaf.count && boxDistance < abs(nearest.w); object++) {
            ObjectGeometry geometry = readObjectGeometry(object);
            if (geometry.shape == SHAPE_MESH) findClosestPointOnMesh(object, geometry, p);
            else nearest = vec4(0.0, 0.0, 0.0, boxDistance);
        }
    }
    // The factor keeps the distance conservative under rounding. A search that was cut short proves no distance.
    nearest.w *= loopsWereCutShort() ? 0.0 : 0.999;
}
