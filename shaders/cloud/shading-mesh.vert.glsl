// The mesh of core/geometry/shading-mesh.ts, with the light that was gathered at its vertices.
#include "common/texels"

uniform mat4 worldToClip;
uniform sampler2D vertexPositions, vertexNormals, vertexSums;
out vec3 surfacePosition;
out vec3 surfaceNormal;
out vec3 vertexSum;

void main() {
    int id = gl_VertexID;
    // The vertices are stored in tiles of 4×4 texels, in Morton order within each tile.
    ivec2 texel = indexToTexel(id >> 4 << 2) * ivec2(1, 4) + ivec2(id & 1 | id >> 1 & 2, id >> 1 & 1 | id >> 2 & 2);
    surfacePosition = texelFetch(vertexPositions, texel, 0).xyz;
    surfaceNormal = texelFetch(vertexNormals, texel, 0).xyz;
    vertexSum = texelFetch(vertexSums, texel, 0).rgb;
    gl_Position = worldToClip * vec4(surfacePosition, 1.0);
}
