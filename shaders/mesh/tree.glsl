// Rays against the trees of core/geometry/ray-tree.ts, depth first and without a stack.
#include "common/quantized-box"
#include "common/texels"
#include "layout/bvh"

// Each BLAS is a BlasGrid and then its QuantizedNodes; see core/gpu-layout/acceleration.ts.
uniform usampler2D meshNodes;
// One texel for each vertex of each triangle. Their fourth numbers are the texture coordinates.
uniform sampler2D meshCorners;
uniform sampler2D meshNormals;

const int NODES_IN_A_ROW = 6;

// Where one mesh lies in those lists. A tree counts its nodes and triangles from 0.
struct Tree {
    int firstNode, nodeCount, firstTriangle;
};

struct TriangleHit {
    float distance;
    int triangle;
    vec2 weights;
};

struct Node {
    vec3 low, high;
    int count, link;
};

BlasGrid gridOf(Tree tree, float rowHeight) {
    return unpackBlasGrid(
        textureLod(meshNodes, listUv(tree.firstNode, rowHeight), 0.0),
        textureLod(meshNodes, listUv(tree.firstNode + 1, rowHeight), 0.0));
}

Node nodeAt(Tree tree, int index, float rowHeight) {
    vec2 uv = listUv(tree.firstNode + BLAS_GRID_TEXELS + index, rowHeight);
    QuantizedNode node = unpackQuantizedNode(textureLod(meshNodes, uv, 0.0));
    BvhLink link = unpackBvhLink(node.link);
    return Node(quantizedLow(node.box), quantizedHigh(node.box), link.count, link.index);
}

vec3 slopesOf(vec3 direction) {
    return 1.0 / (direction + vec3(equal(direction, vec3(0.0))) * 1e-20);
}

bool meetsBox(vec3 low, vec3 high, vec3 origin, vec3 slopes, float reach) {
    vec3 a = (low - origin) * slopes, b = (high - origin) * slopes;
    vec3 enters = min(a, b), leaves = max(a, b);
    // The factor covers the rounding of a distant origin.
    return max(max(enters.x, enters.y), max(enters.z, 0.0)) <= 1.0000008 * min(min(leaves.x, leaves.y), min(leaves.z, reach));
}

mat3 cornersIn(sampler2D list, int triangle, float rowHeight) {
    return mat3(
        textureLod(list, listUv(TRIANGLE_TEXELS * triangle, rowHeight), 0.0).xyz,
        textureLod(list, listUv(TRIANGLE_TEXELS * triangle + 1, rowHeight), 0.0).xyz,
        textureLod(list, listUv(TRIANGLE_TEXELS * triangle + 2, rowHeight), 0.0).xyz);
}

mat3 cornersIn(sampler2D list, int triangle) {
    return cornersIn(list, triangle, ROW_HEIGHT(list));
}

vec3 barycentric(vec2 weights) {
    return vec3(1.0 - weights.x - weights.y, weights);
}

// The nearest face within `reach`, or with `takesAny` the first that is found. A `side` of 1 counts only faces
// through which the ray leaves, -1 those through which it enters, and 0 both. With none, the triangle is -1.
TriangleHit walkTree(Tree tree, vec3 origin, vec3 direction, float reach, float side, bool takesAny) {
    TriangleHit found = TriangleHit(reach, -1, vec2(0.0));
    float nodeRowHeight = ROW_HEIGHT(meshNodes), cornerRowHeight = ROW_HEIGHT(meshCorners);
    BlasGrid grid = gridOf(tree, nodeRowHeight);
    vec3 start = (origin - grid.origin) / grid.cell, slopes = slopesOf(direction) * grid.cell;
    int node = 0, triangle = 0, left = 0;
    // A few nodes and then a triangle, so that pixels that run together seldom wait for each other.
    // common/loop-limit.glsl says why the loops test twice.
    while (node < tree.nodeCount || left > 0) {
        for (int visited = 1; left == 0; visited++) {
            Node box = nodeAt(tree, node, nodeRowHeight);
            bool meets = meetsBox(box.low, box.high, start, slopes, found.distance);
            node = meets || box.count > 0 ? node + 1 : box.link;
            left = meets ? box.count : 0;
            triangle = tree.firstTriangle + box.link;
            if (visited == NODES_IN_A_ROW || left > 0 || node >= tree.nodeCount) break;
        }

        // Möller and Trumbore (1997), with as much slack as rounding needs, so that no ray slips between two triangles.
        mat3 p = cornersIn(meshCorners, triangle, cornerRowHeight);
        vec3 e1 = p[1] - p[0], e2 = p[2] - p[0], offset = origin - p[0];
        vec3 face = cross(e1, e2), turn = cross(offset, direction);
        float facing = dot(direction, face);
        vec3 hit = vec3(-dot(turn, e2), dot(turn, e1), -dot(offset, face)) / facing;
        float slack = min(4e-7 * sqrt(dot(offset, offset) * dot(direction, direction) * (dot(e1, e1) + dot(e2, e2))) / abs(facing), 0.01);
        bool isInside = min(min(hit.x, hit.y), 1.0 - hit.x - hit.y) >= -slack;
        if (left > 0 && side * facing >= 0.0 && isInside && hit.z > 0.0 && hit.z < found.distance) found = TriangleHit(hit.z, triangle, hit.xy);
        triangle++;
        left = max(left - 1, 0);
        if ((node >= tree.nodeCount && left == 0) || (takesAny && found.triangle >= 0)) break;
    }
    return found;
}
