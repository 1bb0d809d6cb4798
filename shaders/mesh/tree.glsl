// Rays against the trees of core/geometry/ray-tree.ts, depth first and without a stack.
#include "common/texels"

// A tree begins with the corner and the step of a grid. Then each node has a texel: its box's two ends along each axis
// in steps, and 16 · its first triangle + how many it has, or with none 16 · the node after its subtree.
uniform usampler2D meshNodes;
// Three texels for each triangle. Their fourth numbers are the texture coordinates.
uniform sampler2D meshCorners;
uniform sampler2D meshNormals;

const float MISSED = 1e9;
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

// The corner and the step.
mat2x3 gridOf(Tree tree, float rowHeight) {
    return mat2x3(
        uintBitsToFloat(textureLod(meshNodes, listUv(tree.firstNode, rowHeight), 0.0).xyz),
        uintBitsToFloat(textureLod(meshNodes, listUv(tree.firstNode + 1, rowHeight), 0.0).xyz));
}

Node nodeAt(Tree tree, int node, float rowHeight) {
    uvec4 texel = textureLod(meshNodes, listUv(tree.firstNode + 2 + node, rowHeight), 0.0);
    return Node(vec3(ivec3(texel.xyz & 65535u)), vec3(ivec3(texel.xyz >> 16)), int(texel.w & 15u), int(texel.w >> 4));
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
        textureLod(list, listUv(3 * triangle, rowHeight), 0.0).xyz,
        textureLod(list, listUv(3 * triangle + 1, rowHeight), 0.0).xyz,
        textureLod(list, listUv(3 * triangle + 2, rowHeight), 0.0).xyz);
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
    mat2x3 grid = gridOf(tree, nodeRowHeight);
    vec3 start = (origin - grid[0]) / grid[1], slopes = slopesOf(direction) * grid[1];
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
