// The mesh of core/geometry/shading-mesh.ts, with the light that was gathered at its vertices.
#include "common/texels"

uniform mat4 worldToClip;
uniform sampler2D vertexPositions, vertexNormals, vertexSums;
out vec3 surfacePosition;
out vec3 surfaceNormal;
#ifdef MAPPED
uniform sampler2D vertexAnchors[3];
out mat3x4 vertexSum;
#else
out vec3 vertexSum;
#endif

void main() {
    int id = gl_VertexID;
    // The vertices are stored in tiles of 4×4 texels, in Morton order within each tile.
    ivec2 texel = indexToTexel(id >> 4 << 2) * ivec2(1, 4) + ivec2(id & 1 | id >> 1 & 2, id >> 1 & 1 | id >> 2 & 2);
    surfacePosition = texelFetch(vertexPositions, texel, 0).xyz;
    surfaceNormal = texelFetch(vertexNormals, texel, 0).xyz;
#ifdef MAPPED
    vertexSum = mat3x4(texelFetch(vertexAnchors[0], texel, 0), texelFetch(vertexAnchors[1], texel, 0),
        texelFetch(vertexAnchors[2], texel, 0));
#else
    vertexSum = texelFetch(vertexSums, texel, 0).rgb;
#endif
    gl_Position = worldToClip * vec4(surfacePosition, 1.0);
}
