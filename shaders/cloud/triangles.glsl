// The records of renderer/pipelines/cloud/surface-maps.ts. Each corner has a texel, with its position and its u. The
// fourth has the three values of v and the file's material, and the fifth, if there is one, the corners' colours.
#include "common/texels"

uniform usampler2D triangles;
uniform int triangleTexels;

uvec4 triangleWords(int triangle, int texel) {
    return texelFetch(triangles, indexToTexel(triangleTexels * triangle + texel), 0);
}

vec4 triangleFloats(int triangle, int texel) {
    return uintBitsToFloat(triangleWords(triangle, texel));
}
