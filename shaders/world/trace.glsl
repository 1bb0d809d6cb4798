// Rays against the whole scene: a tree of objects above each mesh's own.
#include "mesh/tree"
#include "world/records"
#include "world/shapes"
#if HAS_FIELDS
#include "world/fields"
#endif

// Laid out as meshNodes, with objects in place of triangles.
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
    vec3 slopes = slopesOf(direction);
    Hit hit = nothingWithin(reach);
    for (int node = 0; node < objectNodeCount && !(takesAny && hit.object >= 0);) {
        // Finding the next leaf first lets pixels that run together enter their objects together.
        int first = 0, count = 0;
        while (node < objectNodeCount && count == 0) {
            uvec4 low = texelFetch(objectNodes, listTexel(2 * node), 0), high = texelFetch(objectNodes, listTexel(2 * node + 1), 0);
            bool meets = meetsBox(low, high, origin, slopes, hit.at.distance);
            node = meets ? node + 1 : int(low.w);
            count = meets ? int(high.w & 15u) : 0;
            first = int(high.w >> 4);
        }
        for (int object = first; object < first + count; object++) meetObject(object, origin, direction, takesAny, hit);
    }
    return hit;
}
