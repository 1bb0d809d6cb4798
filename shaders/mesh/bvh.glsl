// Stackless depth-first traversal of a mesh's BVH (a BLAS), as core/geometry/bvh.ts builds it.
#include "common/quantized-box"
#include "common/texels"
#include "layout/bvh"

// Each BLAS is a BlasGrid and then its QuantizedNodes; see core/gpu-layout/acceleration.ts.
uniform usampler2D blasNodes;
// These hold one texel for each vertex of each triangle. The w of a position is its texture u, and of a normal its v.
uniform sampler2D meshPositions;
uniform sampler2D meshNormals;

const int NODES_PER_TRIANGLE_TEST = 6;

// One mesh's range of the node and triangle textures. A BVH numbers its own nodes and triangles from 0.
struct Bvh {
    int firstNode, nodeCount, firstTriangle;
};

struct TriangleHit {
    float distance;
    int triangle;
    vec2 barycentrics;
};

struct BlasNode {
    vec3 low, high;
    int count, link;
};

BlasGrid blasGridOf(Bvh bvh, float rowHeight) {
    return unpackBlasGrid(
        textureLod(blasNodes, indexToUv(bvh.firstNode, rowHeight), 0.0),
        textureLod(blasNodes, indexToUv(bvh.firstNode + 1, rowHeight), 0.0));
}

BlasNode blasNodeAt(Bvh bvh, int index, float rowHeight) {
    vec2 uv = indexToUv(bvh.firstNode + BLAS_GRID_TEXELS + index, rowHeight);
    QuantizedNode node = unpackQuantizedNode(textureLod(blasNodes, uv, 0.0));
    BvhLink link = unpackBvhLink(node.link);
    return BlasNode(quantizedLow(node.box), quantizedHigh(node.box), link.count, link.index);
}

// 1 / direction, with zero components nudged so that the slab test never computes 0 · ∞.
vec3 safeInverse(vec3 direction) {
    return 1.0 / (direction + vec3(equal(direction, vec3(0.0))) * 1e-20);
}

bool intersectAabb(vec3 low, vec3 high, vec3 origin, vec3 invDir, float tMax) {
    vec3 a = (low - origin) * invDir, b = (high - origin) * invDir;
    vec3 tEnter = min(a, b), tExit = max(a, b);
    float tNear = max(max(tEnter.x, tEnter.y), max(tEnter.z, 0.0));
    float tFar = min(min(tExit.x, tExit.y), min(tExit.z, tMax));
    // The factor makes the slab test conservative against the rounding error of a distant origin.
    return tNear <= 1.0000008 * tFar;
}

mat3 triangleVertices(sampler2D vertexData, int triangle, float rowHeight) {
    return mat3(
        textureLod(vertexData, indexToUv(TRIANGLE_TEXELS * triangle, rowHeight), 0.0).xyz,
        textureLod(vertexData, indexToUv(TRIANGLE_TEXELS * triangle + 1, rowHeight), 0.0).xyz,
        textureLod(vertexData, indexToUv(TRIANGLE_TEXELS * triangle + 2, rowHeight), 0.0).xyz);
}

mat3 triangleVertices(sampler2D vertexData, int triangle) {
    return triangleVertices(vertexData, triangle, ROW_HEIGHT(vertexData));
}

vec3 barycentricWeights(vec2 barycentrics) {
    return vec3(1.0 - barycentrics.x - barycentrics.y, barycentrics);
}

// The closest hit before `tMax`, or with `anyHit` the first that is found. The triangle is -1 for a miss.
// A `side` of 1 counts only back faces, -1 only front faces, and 0 both.
TriangleHit intersectBvh(Bvh bvh, vec3 origin, vec3 direction, float tMax, float side, bool anyHit) {
    TriangleHit closest = TriangleHit(tMax, -1, vec2(0.0));
    float nodeRowHeight = ROW_HEIGHT(blasNodes);
    float vertexRowHeight = ROW_HEIGHT(meshPositions);
    BlasGrid grid = blasGridOf(bvh, nodeRowHeight);
    vec3 gridOrigin = (origin - grid.origin) / grid.cell;
    vec3 invDir = safeInverse(direction) * grid.cell;
    int node = 0, triangle = 0, trianglesLeft = 0;
    // Each iteration visits a few nodes and then tests one triangle, which keeps SIMD lanes from diverging.
    // common/loop-limit.glsl says why the loops test twice.
    while (node < bvh.nodeCount || trianglesLeft > 0) {
        for (int visited = 1; trianglesLeft == 0; visited++) {
            BlasNode box = blasNodeAt(bvh, node, nodeRowHeight);
            bool isHit = intersectAabb(box.low, box.high, gridOrigin, invDir, closest.distance);
            node = isHit || box.count > 0 ? node + 1 : box.link;
            trianglesLeft = isHit ? box.count : 0;
            triangle = bvh.firstTriangle + box.link;
            if (visited == NODES_PER_TRIANGLE_TEST || trianglesLeft > 0 || node >= bvh.nodeCount) break;
        }

        // Möller and Trumbore (1997). The edges are widened by the rounding error, so no ray slips between triangles.
        mat3 p = triangleVertices(meshPositions, triangle, vertexRowHeight);
        vec3 e1 = p[1] - p[0], e2 = p[2] - p[0], offset = origin - p[0];
        vec3 ng = cross(e1, e2), offsetCrossDir = cross(offset, direction);
        float det = dot(direction, ng);
        vec3 uvt = vec3(-dot(offsetCrossDir, e2), dot(offsetCrossDir, e1), -dot(offset, ng)) / det;
        float magnitude = sqrt(dot(offset, offset) * dot(direction, direction) * (dot(e1, e1) + dot(e2, e2)));
        float edgeTolerance = min(4e-7 * magnitude / abs(det), 0.01);
        bool isInside = min(min(uvt.x, uvt.y), 1.0 - uvt.x - uvt.y) >= -edgeTolerance;
        if (trianglesLeft > 0 && side * det >= 0.0 && isInside && uvt.z > 0.0 && uvt.z < closest.distance) {
            closest = TriangleHit(uvt.z, triangle, uvt.xy);
        }
        triangle++;
        trianglesLeft = max(trianglesLeft - 1, 0);
        if ((node >= bvh.nodeCount && trianglesLeft == 0) || (anyHit && closest.triangle >= 0)) break;
    }
    return closest;
}
