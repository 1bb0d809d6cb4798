// Rays against the tree of renderer/pipelines/gpu/ray-mesh.ts, depth first and without a stack.
#include "common/texels"

uniform int meshNodeCount;
// Two texels for each node: its box, the node after its subtree, and 16 · its first triangle + how many it has.
uniform usampler2D meshNodes;
// Three texels for each triangle.
uniform sampler2D meshCorners;
uniform sampler2D meshNormals;

const float MISSED = 1e9;
// With the triangles of each leaf, this keeps a pixel's rays under the 65,535 iterations that llvmpipe allows.
const int MOST_NODES = 1500;

// The distance to the nearest face through which the ray leaves the mesh or, if `side` is -1, enters it.
float traceMesh(vec3 origin, vec3 direction, float side, out vec3 normal) {
    vec3 slopes = 1.0 / (direction + vec3(equal(direction, vec3(0.0))) * 1e-12);
    float nearest = MISSED;
    vec2 weights = vec2(0.0);
    int found = 0;
    for (int node = 0, visit = 0; node < meshNodeCount && visit < MOST_NODES; visit++) {
        uvec4 low = texelFetch(meshNodes, listTexel(2 * node), 0), high = texelFetch(meshNodes, listTexel(2 * node + 1), 0);
        vec3 a = (uintBitsToFloat(low.xyz) - origin) * slopes, b = (uintBitsToFloat(high.xyz) - origin) * slopes;
        vec3 enters = min(a, b), leaves = max(a, b);
        bool meets = max(max(enters.x, enters.y), max(enters.z, 0.0)) <= min(min(leaves.x, leaves.y), min(leaves.z, nearest));
        node = meets ? node + 1 : int(low.w);
        for (int k = 0; meets && k < int(high.w & 15u); k++) {
            // Möller and Trumbore (1997), with a little slack so that no ray slips between two triangles.
            int corner = 3 * (int(high.w >> 4) + k);
            vec3 p = texelFetch(meshCorners, listTexel(corner), 0).xyz;
            vec3 e1 = texelFetch(meshCorners, listTexel(corner + 1), 0).xyz - p, e2 = texelFetch(meshCorners, listTexel(corner + 2), 0).xyz - p;
            vec3 face = cross(e1, e2), turn = cross(origin - p, direction);
            vec3 hit = vec3(-dot(turn, e2), dot(turn, e1), dot(p - origin, face)) / dot(direction, face);
            if (side * dot(direction, face) > 0.0 && min(min(hit.x, hit.y), 1.0 - hit.x - hit.y) > -1e-4 && hit.z > 0.0 && hit.z < nearest) {
                nearest = hit.z;
                weights = hit.xy;
                found = corner;
            }
        }
    }
    mat3 normals = mat3(
        texelFetch(meshNormals, listTexel(found), 0).xyz,
        texelFetch(meshNormals, listTexel(found + 1), 0).xyz,
        texelFetch(meshNormals, listTexel(found + 2), 0).xyz);
    normal = normalize(normals * vec3(1.0 - weights.x - weights.y, weights) + 1e-12);
    return nearest;
}
