// Rays against the trees of core/geometry/ray-tree.ts, depth first and without a stack.
#include "common/texels"

// Two texels for each node: its box, the node after its subtree, and 16 · its first triangle + how many it has.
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

vec3 slopesOf(vec3 direction) {
    return 1.0 / (direction + vec3(equal(direction, vec3(0.0))) * 1e-20);
}

bool meetsBox(uvec4 low, uvec4 high, vec3 origin, vec3 slopes, float reach) {
    vec3 a = (uintBitsToFloat(low.xyz) - origin) * slopes, b = (uintBitsToFloat(high.xyz) - origin) * slopes;
    vec3 enters = min(a, b), leaves = max(a, b);
    // The factor covers the rounding of a distant origin.
    return max(max(enters.x, enters.y), max(enters.z, 0.0)) <= 1.0000004 * min(min(leaves.x, leaves.y), min(leaves.z, reach));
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
    vec3 slopes = slopesOf(direction);
    TriangleHit found = TriangleHit(reach, -1, vec2(0.0));
    float nodeRowHeight = ROW_HEIGHT(meshNodes), cornerRowHeight = ROW_HEIGHT(meshCorners);
    int node = 0, triangle = 0, left = 0;
    // A few nodes and then a triangle, so that pixels that run together seldom wait for each other.
    // common/loop-limit.glsl says why the loops test twice.
    while (node < tree.nodeCount || left > 0) {
        for (int visited = 1; left == 0; visited++) {
            vec2 uv = listUv(2 * (tree.firstNode + node), nodeRowHeight);
            uvec4 low = textureLod(meshNodes, uv, 0.0);
            uvec4 high = textureLod(meshNodes, uv + vec2(1.0 / float(LIST_WIDTH), 0.0), 0.0);
            bool meets = meetsBox(low, high, origin, slopes, found.distance);
            node = meets ? node + 1 : int(low.w);
            left = meets ? int(high.w & 15u) : 0;
            triangle = tree.firstTriangle + int(high.w >> 4);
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
