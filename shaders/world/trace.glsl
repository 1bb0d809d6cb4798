// Rays against the whole scene: a tree of objects above each mesh's own.
#include "mesh/tree"
#include "world/records"
#include "world/shapes"
#if HAS_FIELDS
#include "world/fields"
#endif

// Two texels for each node: its box, the node after its subtree, and 16 · its first object + how many it has.
uniform usampler2D objectNodes;
uniform int objectNodeCount;

// With no object it is -1, and the distance is the ray's reach.
struct Hit {
    int object;
    TriangleHit at;
};

// Shortens `hit` if this object comes first. A matrix keeps distances along the ray as they are.
void meetObject(int object, vec3 worldOrigin, vec3 worldDirection, bool takesAny, inout Hit hit) {
    mat3x4 matrix = toObject(object);
    vec3 origin = vec4(worldOrigin, 1.0) * matrix, direction = vec4(worldDirection, 0.0) * matrix;
    ivec4 geometry = ivec4(objectRecord(object, 3));
    int shape = geometry.x;
    TriangleHit found = TriangleHit(shape >= SPHERE && shape <= PLANE ? hitShape(shape, origin, direction) : MISSED, -1, vec2(0.0));
    // Any other shape has a tree with no nodes, and a field gets no reach: a software renderer runs both sides of an `if`.
#if HAS_MESHES
    TriangleHit onMesh = walkTree(Tree(geometry.y, geometry.z, geometry.w), origin, direction, hit.at.distance, 0.0, takesAny);
    if (onMesh.triangle >= 0) found = onMesh;
#endif
#if HAS_FIELDS
    found.distance = min(found.distance, hitField(shape, origin, direction, shape >= TORUS ? hit.at.distance : 0.0));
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
    while (node < objectNodeCount || left > 0) {
        // Finding the next leaf first lets pixels that run together enter their objects together.
        while (left == 0) {
            uvec4 low = textureLod(objectNodes, listUv(2 * node, rowHeight), 0.0);
            uvec4 high = textureLod(objectNodes, listUv(2 * node + 1, rowHeight), 0.0);
            bool meets = meetsBox(uintBitsToFloat(low.xyz), uintBitsToFloat(high.xyz), origin, slopes, hit.at.distance);
            node = meets ? node + 1 : int(low.w);
            left = meets ? int(high.w & 15u) : 0;
            object = int(high.w >> 4);
            if (left > 0 || node >= objectNodeCount) break;
        }
        if (left > 0) meetObject(object++, origin, direction, takesAny, hit);
        left = max(left - 1, 0);
        if ((node >= objectNodeCount && left == 0) || (takesAny && hit.object >= 0)) break;
    }
#endif
    return hit;
}
