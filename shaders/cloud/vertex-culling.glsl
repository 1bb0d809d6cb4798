// Splits the shading mesh's vertices by normal-cone culling (Shirman and Abi-Ezzi 1993), so that a picture need not wait
// for the light at those that belong only to back faces.
#include "cloud/g-buffer"
#include "layout/vertex-part"

// Allows for half-precision normals, and for a sliver that the rasterizer's rounding turns over.
const float CONE_MARGIN = 0.05;

uniform int vertexPart;
uniform vec3 cullingEye;

// Whether this pass leaves the vertex to another. core/geometry/shading-mesh.ts stores its cone.
bool isInOtherPart(GBufferSample vertex) {
    float coneSine = texelFetch(gBufferPositions, ivec2(gl_FragCoord.xy), 0).w - 1.0;
    bool isHidden = dot(vertex.normal, normalize(vertex.position - cullingEye)) > coneSine + CONE_MARGIN;
    return vertexPart == (isHidden ? VERTEX_PART_FACING : VERTEX_PART_HIDDEN);
}

// The first part writes every texel, and the second must keep what the first gathered.
bool keepsTexel(bool isSkipped) {
    return isSkipped && vertexPart == VERTEX_PART_HIDDEN;
}
