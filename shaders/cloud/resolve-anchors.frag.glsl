// Interpolates between the anchors that were gathered at vertices, by each pixel's own reflectance. It also gives the
// position, for which cloud/anchors.frag.glsl has no target left.
#include "cloud/mapped-medium"
#include "cloud/pixel-maps"

uniform sampler2D anchorSums[3];
layout(location = 0) out vec4 outMaps;
layout(location = 1) out vec4 outPosition;
layout(location = 2) out vec4 outSum;
// The near field's total, and in alpha its median radius.
layout(location = 3) out vec4 outNearField;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 position;
    outMaps = lookUpPixelMaps(position);
    setPixelMedium(outMaps);
    // The maps lie on the mesh itself, whose outline may round to other pixels than that of the shading mesh.
    outPosition = vec4(position, abs(texelFetch(gBufferNormals, pixel, 0).w));
    mat3x4 sums = mat3x4(
        texelFetch(anchorSums[0], pixel, 0), texelFetch(anchorSums[1], pixel, 0), texelFetch(anchorSums[2], pixel, 0));
    outSum = vec4(interpolateAnchors(sums), 0.0);
    outNearField = vec4(nearFieldTotal(), nearFieldMedianRadius());
}
