// Rays against one mesh alone.
#include "mesh/bvh"

uniform int meshNodeCount;

// The distance to the nearest face through which the ray leaves the mesh or, if `side` is -1, enters it.
float intersectMesh(vec3 origin, vec3 direction, float side, out vec3 normal) {
    TriangleHit hit = intersectBvh(Bvh(0, meshNodeCount, 0), origin, direction, T_INF, side, false);
    mat3 normals = triangleVertices(meshNormals, max(hit.triangle, 0));
    normal = normalize(normals * barycentricWeights(hit.barycentrics) + 1e-12);
    return hit.distance;
}
