// Signed distance fields, sphere-traced inside the unit cube. The formulas are Inigo Quilez's.
#include "scene/shapes"
#include "generated"

const int MAX_MARCH_STEPS = 400, REFINEMENTS = 4;
// The minimum step of sphere tracing starts at FIRST_STEP and grows geometrically, so that a grazing ray ends too.
const float FIRST_STEP = 2e-5, STEP_GROWTH = 1.025;

float smoothMinimum(float a, float b, float width) {
    float overlap = max(width - abs(a - b), 0.0) / width;
    return min(a, b) - 0.25 * overlap * overlap * width;
}

// A sector of a ball, with its tip at the bottom of the cube.
float solidAngleSdf(vec3 p) {
    const vec2 EDGE = vec2(0.5, 0.8660254);
    const float RADIUS = 0.99;
    vec2 q = vec2(length(p.xz), p.y + 0.5);
    float toCone = length(q - EDGE * clamp(dot(q, EDGE), 0.0, RADIUS));
    return max(length(q) - RADIUS, toCone * sign(EDGE.y * q.x - EDGE.x * q.y));
}

float blendedSpheresSdf(vec3 p) {
    float left = distance(p, vec3(-0.19, -0.2, 0.05)) - 0.29;
    float right = distance(p, vec3(0.26, -0.24, -0.05)) - 0.22;
    float pair = smoothMinimum(left, right, 0.2);
    return smoothMinimum(pair, distance(p, vec3(0.08, 0.26, 0.0)) - 0.22, 0.2);
}

// The shape's signed distance. It is intersected with a cube just inside the unit cube, so every SDF is closed.
float evalSdf(int shape, vec3 p) {
    vec3 corner = abs(p) - 0.38;
    float maxComponent = max(max(corner.x, corner.y), corner.z);
    float signedDistance = shape == SHAPE_TORUS ? length(vec2(length(p.xz) - 0.35, p.y)) - 0.145
        : shape == SHAPE_ROUNDED_BOX ? length(max(corner, 0.0)) + min(maxComponent, 0.0) - 0.115
        : shape == SHAPE_SOLID_ANGLE ? solidAngleSdf(p)
        : shape == SHAPE_BLENDED_SPHERES ? blendedSpheresSdf(p)
        : evalUserSdf(shape - SHAPE_FIELD, p);
    return max(signedDistance, maxComponent - 0.1199);
}

// Sphere tracing, refined by regula falsi. Only a change of sign is a hit, which avoids self-intersection.
float intersectSdf(int shape, vec3 origin, vec3 direction, float tMax) {
    vec2 tRange = intersectUnitCube(origin, direction);
    float start = max(tRange.x, 0.0);
    float tScale = length(direction);
    float end = (min(tRange.y, tMax) - start) * tScale;
    vec3 from = origin + start * direction, unitDirection = direction / tScale;
    // These bracket the hit: x is a distance along the ray, and y the SDF's value there.
    vec2 before = vec2(0.0), after = vec2(-1.0);
    float t = 0.0, minStep = FIRST_STEP;
    for (int i = 0, refined = 0; i < MAX_MARCH_STEPS && refined < REFINEMENTS && before.x < end; i++) {
        float signedDistance = evalSdf(shape, from + t * unitDirection);
        // A ray that enters the cube starts outside the shape, whatever sign rounding gives.
        if (i == 0 && tRange.x > 0.0) signedDistance = abs(signedDistance);
        if (i > 0 && (signedDistance < 0.0) != (before.y < 0.0)) after = vec2(t, signedDistance);
        else before = vec2(t, signedDistance);
        refined += int(after.x >= 0.0);
        float secant = mix(before.x, after.x, before.y / (before.y - after.y));
        t = after.x >= 0.0 ? secant : min(t + max(abs(signedDistance), minStep), end);
        minStep *= STEP_GROWTH;
    }
    return after.x >= 0.0 ? start + t / tScale : T_INF;
}

// The normal, by finite differences at the corners of a tetrahedron. `p` takes one Newton step towards the surface.
vec3 sdfNormal(int shape, inout vec3 p) {
    const float SPREAD = 1e-4;
    vec4 sum = vec4(0.0);
    // A loop start that the compiler cannot know keeps it from inlining the SDF four times.
    for (int i = min(shape, 0); i < 4; i++) {
        vec3 corner = 2.0 * vec3(i & 1, i >> 1, ((i + 1) >> 1 & 1) ^ 1) - 1.0;
        sum += vec4(corner / SPREAD, 1.0) * 0.25 * evalSdf(shape, p + SPREAD * corner);
    }
    // The 1e-12 and the limits on the step guard against a gradient that vanishes.
    vec3 normal = normalize(sum.xyz + 1e-12);
    p -= normal * clamp(sum.w / max(length(sum.xyz), 0.1), -SPREAD, SPREAD);
    return normal;
}
