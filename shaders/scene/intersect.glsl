// Rays against the whole scene: a tree of objects above each mesh's own.
#include "scene/shapes"
#include "scene/tlas"
#if HAS_SDFS
#include "scene/sdf"
#endif

// With no object it is -1, and the distance is the ray's reach.
struct Hit {
    int object;
    TriangleHit at;
};

// Shortens `hit` if this object comes first. A matrix keeps distances along the ray as they are.
void intersectObject(int object, vec3 worldOrigin, vec3 worldDirection, bool anyHit, inout Hit hit) {
    mat3x4 matrix = objectInverseTransform(object);
    vec3 origin = vec4(worldOrigin, 1.0) * matrix, direction = vec4(worldDirection, 0.0) * matrix;
    ObjectGeometry geometry = readObjectGeometry(object);
    int shape = geometry.shape;
    float t = isAnalyticShape(shape) ? intersectAnalyticShape(shape, origin, direction) : T_INF;
    TriangleHit found = TriangleHit(t, -1, vec2(0.0));
    // Any other shape has a tree with no nodes, and a field gets no reach:
    // a software renderer runs both sides of an `if`.
#if HAS_MESHES
    TriangleHit onMesh = intersectBvh(blasOf(geometry), origin, direction, hit.at.distance, 0.0, anyHit);
    if (onMesh.triangle >= 0) found = onMesh;
#endif
#if HAS_SDFS
    float sdfTMax = isSdfShape(shape) ? hit.at.distance : 0.0;
    found.distance = min(found.distance, intersectSdf(shape, origin, direction, sdfTMax));
#endif
    if (found.distance < hit.at.distance) hit = Hit(object, found);
}

Hit missWithin(float tMax) {
    return Hit(-1, TriangleHit(tMax, -1, vec2(0.0)));
}

Hit intersectScene(vec3 origin, vec3 direction, float tMax, bool anyHit) {
    Hit hit = missWithin(tMax);
#if HAS_ONE_OBJECT
    intersectObject(0, origin, direction, anyHit, hit);
#else
    vec3 invDir = safeInverse(direction);
    float rowHeight = ROW_HEIGHT(tlasNodes);
    int node = 0, object = 0, left = 0;
    while (node < tlasNodeCount || left > 0) {
        // Finding the next leaf first lets pixels that run together enter their objects together.
        while (left == 0) {
            BvhNode box = tlasNodeAt(node, rowHeight);
            BvhLink leaf = unpackBvhLink(box.leaf);
            bool isHit = intersectAabb(box.low, box.high, origin, invDir, hit.at.distance);
            node = isHit ? node + 1 : box.skip;
            left = isHit ? leaf.count : 0;
            object = leaf.index;
            if (left > 0 || node >= tlasNodeCount) break;
        }
        if (left > 0) intersectObject(object++, origin, direction, anyHit, hit);
        left = max(left - 1, 0);
        if ((node >= tlasNodeCount && left == 0) || (anyHit && hit.object >= 0)) break;
    }
#endif
    return hit;
}
