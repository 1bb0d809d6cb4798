// Writes a visibility buffer (Burns and Hunt 2013), so that small or hidden triangles cost no shading.
#if !HAS_MESHES
#include "common/camera"
#include "scene/intersect"

uniform mat4 worldToClip;
#endif
flat in vec2 objectAndTriangle;
in vec2 barycentrics;
// hybrid/visibility.glsl gives the layout.
out vec4 outVisibility;

void main() {
    outVisibility = vec4(objectAndTriangle.x + 1.0, objectAndTriangle.y, barycentrics);
#if IS_PLANE
    // A plane is its own bounding box. The clip-space w is the depth along the camera's axis.
    float depthPerDistance = (worldToClip * vec4(cameraRayDirection(gl_FragCoord.xy), 0.0)).w;
    outVisibility.yzw = vec3(-1.0, 1.0 / (gl_FragCoord.w * depthPerDistance), 0.0);
#elif !HAS_MESHES
    vec3 direction = cameraRayDirection(gl_FragCoord.xy);
    Hit hit = missWithin(T_INF);
    intersectObject(int(objectAndTriangle.x), eye, direction, false, hit);
    if (hit.object < 0) discard;
    outVisibility.yzw = vec3(-1.0, hit.at.distance, 0.0);
    vec4 clip = worldToClip * vec4(eye + hit.at.distance * direction, 1.0);
    gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
#endif
}
