// Writes 1 where the selection is. A shape that is no mesh is intersected by the same code as in the picture.
#include "scene/sdf"

uniform vec3 localEye;
in vec3 localPosition;
out vec4 color;

void main() {
    color = vec4(1.0);
#if !IS_MESH
    vec3 direction = localPosition - localEye;
    float t = isAnalyticShape(SELECTED_SHAPE) ? intersectAnalyticShape(SELECTED_SHAPE, localEye, direction)
        : intersectSdf(SELECTED_SHAPE, localEye, direction, T_INF);
    if (t >= T_INF) discard;
#endif
}
