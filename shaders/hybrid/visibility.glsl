// Reads the visibility buffer. A texel holds the object's index plus 1, the triangle, and its barycentrics. Any other
// shape has -1 and the hit's distance instead.
#include "scene/intersect"

uniform sampler2D visibility;

Hit readVisibility() {
    vec4 texel = texelFetch(visibility, ivec2(gl_FragCoord.xy), 0);
    return Hit(int(texel.x) - 1, TriangleHit(texel.z, int(texel.y), texel.zw));
}
