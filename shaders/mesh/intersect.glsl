// Ray intersection with a single mesh, without a TLAS.
#include "mesh/bvh"

uniform int meshNodeCount;

// The distance to the closest back face if `side` is 1, or front face if it is -1. It is T_INF for a miss.
float intersectMesh(vec3 origin, vec3 direction, float side, out vec3 normal) {
    TriangleHit hit = intersectBvh(Bvh(0, meshNodeCount, 0), origin, direction, T_INF, side, false);
    mat3 normals = triangleVertices(meshNormals, max(hit.triangle, 0));
    // The 1e-12 keeps a zero normal from becoming NaN.
    normal = normalize(normals * barycentricWeights(hit.barycentrics) + 1e-12);
    return hit.distance;
}
