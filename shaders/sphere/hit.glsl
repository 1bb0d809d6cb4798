#include "common/camera"

// Where a ray from `origin` enters the sphere of radius 1, which is also the normal there.
bool intersectSphere(vec3 origin, vec3 ray, out vec3 point) {
    float tClosest = -dot(origin, ray);
    vec3 closest = origin + tClosest * ray;
    float halfChord = sqrt(max(1.0 - dot(closest, closest), 0.0));
    point = closest - halfChord * ray;
    return halfChord > 0.0 && tClosest > halfChord;
}

// Whether no ray through this pixel can.
bool pixelMissesSphere(vec3 origin) {
    vec3 ray = cameraRayDirection(gl_FragCoord.xy);
    return length(cross(origin, ray)) > 1.0 + length(rayUp) * length(origin);
}
