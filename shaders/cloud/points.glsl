#include "common/texels"

uniform int pointCount;
// The side of the square with a point's mean area.
uniform float spacing;
// The position, and the area in squared spacings.
uniform sampler2D pointPositions;
uniform sampler2D pointNormals;
uniform sampler2D pointIrradiance;
