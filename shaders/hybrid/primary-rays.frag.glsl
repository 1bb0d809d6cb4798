// Fills the visibility buffer of hybrid/visibility.glsl by camera rays. Its depth only tells surface from background.
#include "common/camera"
#include "scene/intersect"

out vec4 outVisibility;

void main() {
    Hit hit = intersectScene(eye, cameraRayDirection(gl_FragCoord.xy), T_INF, false);
    vec2 place = hit.at.triangle < 0 ? vec2(hit.at.distance, 0.0) : hit.at.barycentrics;
    outVisibility = vec4(hit.object + 1, hit.at.triangle, place);
    gl_FragDepth = hit.object < 0 ? 1.0 : 0.0;
}
