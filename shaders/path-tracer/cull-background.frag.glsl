// Writes the initial state for path-tracer/main-loop.glsl.
// A pixel that can see only the background is finished here, with no paths.
#include "common/camera"
#include "common/loop-limit"
#include "layout/path-state"
#include "scene/lights"
#include "scene/shapes"
#include "scene/tlas"

uniform int sampleCount;
layout(location = 0) out vec4 outState[PATH_STATE_TEXELS];

// Half the side of a pixel's frustum, in pixels, with a margin for rounding.
const float HALF_WIDTH = 0.55;
// The offset of a two-point Gauss–Legendre node from the pixel's centre, in pixels.
const float GAUSS_POINT = 0.288675;

// Bounds the directions of all rays through a pixel, component by component.
struct Frustum {
    vec3 apex, minDirection, maxDirection;
};

// `matrix` transforms from world space to the space of the boxes that will be tested.
Frustum pixelFrustum(mat3x4 matrix) {
    vec3 axis = vec4(rayCorner + gl_FragCoord.x * rayAcross + gl_FragCoord.y * rayUp, 0.0) * matrix;
    vec3 halfExtent = HALF_WIDTH * (abs(vec4(rayAcross, 0.0) * matrix) + abs(vec4(rayUp, 0.0) * matrix))
        + 1e-6 * abs(axis);
    return Frustum(vec4(eye, 1.0) * matrix, axis - halfExtent, axis + halfExtent);
}

// A conservative slab test: it never misses a box that a ray hits, but may accept one nearby.
// Each of the box's six planes bounds t from one side.
bool frustumMayHitAabb(Frustum frustum, vec3 low, vec3 high) {
    vec3 a = (high - frustum.apex) * safeInverse(frustum.minDirection),
        b = (low - frustum.apex) * safeInverse(frustum.maxDirection);
    bvec3 aIsExit = greaterThanEqual(frustum.minDirection, vec3(0.0)),
        bIsEntry = greaterThanEqual(frustum.maxDirection, vec3(0.0));
    vec3 tEnter = max(mix(a, vec3(0.0), aIsExit), mix(vec3(0.0), b, bIsEntry));
    vec3 tExit = min(mix(vec3(T_INF), a, aIsExit), mix(b, vec3(T_INF), bIsEntry));
    return max(max(tEnter.x, tEnter.y), max(tEnter.z, 0.0)) <= min(min(tExit.x, tExit.y), tExit.z);
}

bool frustumMayHitObject(int object) {
    ObjectGeometry geometry = readObjectGeometry(object);
    bool mayHit = geometry.shape != SHAPE_MESH;
#if HAS_MESHES
    Bvh bvh = blasOf(geometry);
    float rowHeight = ROW_HEIGHT(blasNodes);
    BlasGrid grid = blasGridOf(bvh, rowHeight);
    Frustum frustum = pixelFrustum(objectInverseTransform(object));
    for (int node = 0; node < bvh.nodeCount && !mayHit;) {
        BlasNode box = blasNodeAt(bvh, node, rowHeight);
        bool isNear = frustumMayHitAabb(frustum, grid.origin + grid.cell * box.low, grid.origin + grid.cell * box.high);
        mayHit = isNear && box.count > 0;
        node = isNear || box.count > 0 ? node + 1 : box.link;
    }
#endif
    return mayHit;
}

bool frustumMayHitScene() {
    Frustum frustum = pixelFrustum(mat3x4(1.0));
    bool mayHit = false;
    for (int node = 0; node < tlasNodeCount && !mayHit;) {
        BvhNode box = tlasNodeAt(node, ROW_HEIGHT(tlasNodes));
        BvhLink leaf = unpackBvhLink(box.leaf);
        bool isNear = frustumMayHitAabb(frustum, box.low, box.high);
        for (int k = 0; isNear && !mayHit && k < leaf.count; k++) mayHit = frustumMayHitObject(leaf.index + k);
        node = isNear ? node + 1 : box.skip;
    }
    return mayHit || loopsWereCutShort();
}

// Whether four points give the mean of the background over the pixel: it is constant, or a texel is wider than a pixel.
bool isBackgroundSmooth() {
#if HAS_ENVIRONMENT
    float pixelAngle = distance(cameraRayDirection(gl_FragCoord.xy), cameraRayDirection(gl_FragCoord.xy + 1.0));
    return !showsBackground || pixelAngle * float(textureSize(radianceMap, 0).x) < 2.0 * PI;
#else
    return true;
#endif
}

void main() {
    vec3 sum = vec3(0.0);
    for (int k = 0; k < 4; k++) {
        vec2 offset = GAUSS_POINT * (2.0 * vec2(k & 1, k >> 1) - 1.0);
        sum += evalBackground(cameraRayDirection(gl_FragCoord.xy + offset));
    }
    PathState state = unpackPathState(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
    if (isBackgroundSmooth() && !frustumMayHitScene()) {
        state.radiance = float(sampleCount) * (0.25 * sum);
        state.signedSamples = -float(sampleCount);
    }
    packPathState(state, outState[0], outState[1], outState[2], outState[3]);
}
