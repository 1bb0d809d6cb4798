// Rays against the whole scene: a tree of objects above each mesh's own.
#include "world/shapes"
#include "world/tlas"
#if HAS_FIELDS
#include "world/fields"
#endif

// With no object it is -1, and the distance is the ray's reach.
struct Hit {
    int object;
    TriangleHit at;
};

// Shortens `hit` if this object comes first. A matrix keeps distances along the ray as they are.
void meetObject(int object, vec3 worldOrigin, vec3 worldDirection, bool takesAny, inout Hit hit) {
    mat3x4 matrix = objectInverseTransform(object);
    vec3 origin = vec4(worldOrigin, 1.0) * matrix, direction = vec4(worldDirection, 0.0) * matrix;
    ObjectGeometry geometry = readObjectGeometry(object);
    int shape = geometry.shape;
    TriangleHit found = TriangleHit(isAnalyticShape(shape) ? hitShape(shape, origin, direction) : T_INF, -1, vec2(0.0));
    // Any other shape has a tree with no nodes, and a field gets no reach: a software renderer runs both sides of an `if`.
#if HAS_MESHES
    TriangleHit onMesh = walkTree(blasOf(geometry), origin, direction, hit.at.distance, 0.0, takesAny);
    if (onMesh.triangle >= 0) found = onMesh;
#endif
#if HAS_FIELDS
    found.distance = min(found.distance, hitField(shape, origin, direction, isSdfShape(shape) ? hit.at.distance : 0.0));
#endif
    if (found.distance < hit.at.distance) hit = Hit(object, found);
}

Hit nothingWithin(float reach) {
    return Hit(-1, TriangleHit(reach, -1, vec2(0.0)));
}

Hit traceWorld(vec3 origin, vec3 direction, float reach, bool takesAny) {
    Hit hit = nothingWithin(reach);
#if HAS_ONE_OBJECT
    meetObject(0, origin, direction, takesAny, hit);
#else
    vec3 slopes = slopesOf(direction);
    float rowHeight = ROW_HEIGHT(objectNodes);
    int node = 0, object = 0, left = 0;
    while (node < tlasNodeCount || left > 0) {
        // Finding the next leaf first lets pixels that run together enter their objects together.
        while (left == 0) {
            BvhNode box = tlasNodeAt(node, rowHeight);
            BvhLink leaf = unpackBvhLink(box.leaf);
            bool meets = meetsBox(box.low, box.high, origin, slopes, hit.at.distance);
            node = meets ? node + 1 : box.skip;
            left = meets ? leaf.count : 0;
            object = leaf.index;
            if (left > 0 || node >= tlasNodeCount) break;
        }
        if (left > 0) meetObject(object++, origin, direction, takesAny, hit);
        left = max(left - 1, 0);
        if ((node >= tlasNodeCount && left == 0) || (takesAny && hit.object >= 0)) break;
    }
#endif
    return hit;
}
