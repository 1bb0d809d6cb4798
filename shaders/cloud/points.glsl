#include "common/texels"
#include "layout/cloud-point"

uniform int pointCount;
// The point spacing: the side of a square with the mean area of a point.
uniform float spacing;
// Each texel is a packed CloudPoint.
uniform sampler2D pointPositions;
uniform sampler2D pointNormals;
uniform sampler2D pointIrradiance;

CloudPoint cloudPointAt(ivec2 texel) {
    return unpackCloudPoint(texelFetch(pointPositions, texel, 0));
}
