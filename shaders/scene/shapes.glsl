// The analytic shapes, each within the unit cube about the origin. Directions need not be of length 1.
#include "layout/shape"
#include "mesh/bvh"

bool isSdfShape(int shape) {
    return shape != SHAPE_MESH && !isAnalyticShape(shape);
}

// The t at which the ray enters and leaves the unit cube. The ray misses if the first exceeds the second.
vec2 intersectUnitCube(vec3 origin, vec3 direction) {
    vec3 invDir = safeInverse(direction), tCentre = -origin * invDir;
    vec3 tEnter = tCentre - 0.5 * abs(invDir), tExit = tCentre + 0.5 * abs(invDir);
    return vec2(max(max(tEnter.x, tEnter.y), tEnter.z), min(min(tExit.x, tExit.y), tExit.z));
}

// The t at which the ray enters and leaves the sphere of diameter 1, or -1 for a miss.
// Solving from the ray's closest point to the centre stays precise for a distant origin.
vec2 intersectUnitSphere(vec3 origin, vec3 direction) {
    float lengthSquared = dot(direction, direction);
    float tClosest = -dot(origin, direction) / lengthSquared;
    vec3 closest = origin + tClosest * direction;
    float discriminant = (0.25 - dot(closest, closest)) / lengthSquared;
    return discriminant > 0.0 ? tClosest + vec2(-1.0, 1.0) * sqrt(discriminant) : vec2(-1.0);
}

float intersectAnalyticShape(int shape, vec3 origin, vec3 direction) {
    float tPlane = -origin.y * safeInverse(direction).y;
    vec2 onPlane = abs(origin.xz + tPlane * direction.xz);
    vec2 tRange = shape == SHAPE_SPHERE ? intersectUnitSphere(origin, direction)
        : shape == SHAPE_BOX ? intersectUnitCube(origin, direction)
        : vec2(max(onPlane.x, onPlane.y) <= 0.5 ? tPlane : -1.0);
    return tRange.x > tRange.y || tRange.y <= 0.0 ? T_INF : tRange.x > 0.0 ? tRange.x : tRange.y;
}

// Returns the normal at `p`, and projects `p` onto the shape to remove the hit's rounding error.
vec3 analyticShapeNormal(int shape, inout vec3 p) {
    vec3 absP = abs(p);
    vec3 axis = shape == SHAPE_PLANE ? vec3(0.0, 1.0, 0.0)
        : absP.x > max(absP.y, absP.z) ? vec3(1.0, 0.0, 0.0)
        : absP.y > absP.z ? vec3(0.0, 1.0, 0.0)
        : vec3(0.0, 0.0, 1.0);
    vec3 normal = shape == SHAPE_SPHERE ? normalize(p) : shape == SHAPE_BOX ? axis * sign(p) : axis;
    p = shape == SHAPE_SPHERE ? 0.5 * normal : p - axis * p + (shape == SHAPE_BOX ? 0.5 : 0.0) * normal;
    return normal;
}
