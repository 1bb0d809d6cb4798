// The top-level acceleration structure (TLAS): a BVH over the scene's objects, whose leaves index the object records.
#include "mesh/bvh"
#include "scene/scene-data"

uniform usampler2D tlasNodes;
// After the whole TLAS comes a copy without the objects that can shadow nothing from the scene's lights.
uniform int tlasNodeCount, casterNodeCount;

BvhNode tlasNodeAt(int node, float rowHeight) {
    return unpackBvhNode(
        textureLod(tlasNodes, indexToUv(BVH_NODE_TEXELS * node, rowHeight), 0.0),
        textureLod(tlasNodes, indexToUv(BVH_NODE_TEXELS * node + 1, rowHeight), 0.0));
}

Bvh blasOf(ObjectGeometry geometry) {
    return Bvh(geometry.firstNode, geometry.nodeCount, geometry.firstTriangle);
}
