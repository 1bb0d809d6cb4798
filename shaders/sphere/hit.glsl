#include "common/camera"

// Where a ray from `origin` enters the sphere of radius 1, which is also the normal there.
bool intersectSphere(vec3 origin, vec3 ray, out vec3 point) {
    float ahead = -dot(origin, ray);
    vec3 nearest = origin + ahead * ray;
    float cosine = sqrt(max(1.0 - dot(nearest, nearest), 0.0));
    point = nearest - cosine * ray;
    return cosine > 0.0 && ahead > cosine;
}

// Whether no ray through this pixel can.
bool pixelMissesSphere(vec3 origin) {
    vec3 ray = cameraRayDirection(gl_FragCoord.xy);
    return length(cross(origin, ray)) > 1.0 + length(rayUp) * length(origin);
}
