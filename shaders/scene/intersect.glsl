// Ray intersection with the whole scene: a TLAS over the objects, and a BLAS for each mesh.
#include "scene/shapes"
#include "scene/tlas"
#if HAS_SDFS
#include "scene/sdf"
#endif

// For a miss, `object` is -1 and the distance is the ray's tMax.
struct Hit {
    int object;
    TriangleHit at;
};

// Replaces `hit` if this object is closer. The local direction is not normalized, so t is the same in both spaces.
void intersectObject(int object, vec3 worldOrigin, vec3 worldDirection, bool anyHit, inout Hit hit) {
    mat3x4 worldToObject = objectInverseTransform(object);
    vec3 origin = vec4(worldOrigin, 1.0) * worldToObject;
    vec3 direction = vec4(worldDirection, 0.0) * worldToObject;
    ObjectGeometry geometry = readObjectGeometry(object);
    int shape = geometry.shape;
    float t = isAnalyticShape(shape) ? intersectAnalyticShape(shape, origin, direction) : T_INF;
    TriangleHit candidate = TriangleHit(t, -1, vec2(0.0));
    // No branch is needed: a shape that is not a mesh has an empty BLAS, and one that is not an SDF gets a tMax of 0.
    // A software renderer would run both sides of an `if` anyway.
#if HAS_MESHES
    TriangleHit meshHit = intersectBvh(blasOf(geometry), origin, direction, hit.at.distance, 0.0, anyHit);
    if (meshHit.triangle >= 0) candidate = meshHit;
#endif
#if HAS_SDFS
    float sdfTMax = isSdfShape(shape) ? hit.at.distance : 0.0;
    candidate.distance = min(candidate.distance, intersectSdf(shape, origin, direction, sdfTMax));
#endif
    if (candidate.distance < hit.at.distance) hit = Hit(object, candidate);
}

Hit missWithin(float tMax) {
    return Hit(-1, TriangleHit(tMax, -1, vec2(0.0)));
}

// Traverses the TLAS nodes from `node` up to `end`.
Hit intersectTlas(int node, int end, vec3 origin, vec3 direction, float tMax, bool anyHit) {
    Hit hit = missWithin(tMax);
#if HAS_ONE_OBJECT
    intersectObject(0, origin, direction, anyHit, hit);
#else
    vec3 invDir = safeInverse(direction);
    float rowHeight = ROW_HEIGHT(tlasNodes);
    int object = 0, objectsLeft = 0;
    while (node < end || objectsLeft > 0) {
        // Finding the next leaf first lets SIMD lanes enter their objects together.
        while (objectsLeft == 0) {
            BvhNode box = tlasNodeAt(node, rowHeight);
            BvhLink leaf = unpackBvhLink(box.leaf);
            bool isHit = intersectAabb(box.low, box.high, origin, invDir, hit.at.distance);
            node = isHit ? node + 1 : box.skip;
            objectsLeft = isHit ? leaf.count : 0;
            object = leaf.index;
            if (objectsLeft > 0 || node >= end) break;
        }
        if (objectsLeft > 0) intersectObject(object++, origin, direction, anyHit, hit);
        objectsLeft = max(objectsLeft - 1, 0);
        if ((node >= end && objectsLeft == 0) || (anyHit && hit.object >= 0)) break;
    }
#endif
    return hit;
}

Hit intersectScene(vec3 origin, vec3 direction, float tMax, bool anyHit) {
    return intersectTlas(0, tlasNodeCount, origin, direction, tMax, anyHit);
}
