#include "common/camera"

// Finds the point where a ray from `origin` enters the sphere of radius 1. That point is also the normal.
bool intersectSphere(vec3 origin, vec3 ray, out vec3 point) {
    float tClosest = -dot(origin, ray);
    vec3 closest = origin + tClosest * ray;
    float halfChord = sqrt(max(1.0 - dot(closest, closest), 0.0));
    point = closest - halfChord * ray;
    return halfChord > 0.0 && tClosest > halfChord;
}

// Whether every ray through this pixel misses the sphere.
bool pixelMissesSphere(vec3 origin) {
    vec3 ray = cameraRayDirection(gl_FragCoord.xy);
    return length(cross(origin, ray)) > 1.0 + length(rayUp) * length(origin);
}
