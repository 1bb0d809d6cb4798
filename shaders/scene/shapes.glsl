// The analytic shapes, each within the unit cube about the origin. Directions need not be of length 1.
#include "layout/shape"
#include "mesh/bvh"

bool isSdfShape(int shape) {
    return shape != SHAPE_MESH && !isAnalyticShape(shape);
}

// Where the ray enters and leaves the cube. It misses if that is the wrong way round.
vec2 intersectUnitCube(vec3 origin, vec3 direction) {
    vec3 invDir = safeInverse(direction), middle = -origin * invDir;
    vec3 enters = middle - 0.5 * abs(invDir), leaves = middle + 0.5 * abs(invDir);
    return vec2(max(max(enters.x, enters.y), enters.z), min(min(leaves.x, leaves.y), leaves.z));
}

// From the ray's nearest point to the centre, which keeps its digits far away.
vec2 intersectUnitSphere(vec3 origin, vec3 direction) {
    float speed2 = dot(direction, direction), middle = -dot(origin, direction) / speed2;
    vec3 nearest = origin + middle * direction;
    float square = (0.25 - dot(nearest, nearest)) / speed2;
    return square > 0.0 ? middle + vec2(-1.0, 1.0) * sqrt(square) : vec2(-1.0);
}

float intersectAnalyticShape(int shape, vec3 origin, vec3 direction) {
    float crossing = -origin.y * safeInverse(direction).y;
    vec2 onPlane = abs(origin.xz + crossing * direction.xz);
    vec2 span = shape == SHAPE_SPHERE ? intersectUnitSphere(origin, direction)
        : shape == SHAPE_BOX ? intersectUnitCube(origin, direction)
        : vec2(max(onPlane.x, onPlane.y) <= 0.5 ? crossing : -1.0);
    return span.x > span.y || span.y <= 0.0 ? T_INF : span.x > 0.0 ? span.x : span.y;
}

// Also moves `p` exactly onto the shape.
vec3 analyticShapeNormal(int shape, inout vec3 p) {
    vec3 size = abs(p);
    vec3 axis = shape == SHAPE_PLANE ? vec3(0.0, 1.0, 0.0)
        : size.x > max(size.y, size.z) ? vec3(1.0, 0.0, 0.0)
        : size.y > size.z ? vec3(0.0, 1.0, 0.0)
        : vec3(0.0, 0.0, 1.0);
    vec3 normal = shape == SHAPE_SPHERE ? normalize(p) : shape == SHAPE_BOX ? axis * sign(p) : axis;
    p = shape == SHAPE_SPHERE ? 0.5 * normal : p - axis * p + (shape == SHAPE_BOX ? 0.5 : 0.0) * normal;
    return normal;
}
