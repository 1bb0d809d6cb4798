// The packed octree of core/geometry/octree.ts, and the light that each of its entries holds.
#include "common/quantized-box"
#include "common/texels"
#include "layout/octree"

// Entries from the first point on are points, and those before it nodes.
uniform int entryCount, firstPoint;
uniform usampler2D octreeNodes, entryLinks;
// The covariance's six numbers fill the gaps: xx, yy, and then zz, xy, xz, yz.
uniform sampler2D entryCentroids;
uniform sampler2D entryFluxes;
uniform sampler2D entryCovariances;
uniform sampler2D entryNormals;

// For an entry that is a point, the result means nothing.
OctreeNode octreeNodeAt(int entry) {
    return unpackOctreeNode(fetchTexel(octreeNodes, indexToTexel(min(entry, firstPoint - 1))));
}

// The entry after this one's subtree.
int skipLinkAt(int entry) {
    return int(fetchTexel(entryLinks, indexToTexel(entry)).x);
}

vec3 boxMin(OctreeNode node) {
    return quantizedLow(node.box) * (2.0 / float(BOX_STEPS)) - 1.0;
}

vec3 boxMax(OctreeNode node) {
    return quantizedHigh(node.box) * (2.0 / float(BOX_STEPS)) - 1.0;
}

// The light of one point or of many. Means are weighted by flux.
struct Cluster {
    vec3 flux;
    vec3 center;
    vec3 variances;    // xx, yy, zz
    vec3 covariances;  // xy, xz, yz
};

Cluster clusterAt(ivec2 texel, vec4 fluxTexel) {
    vec4 center = fetchTexel(entryCentroids, texel);
    vec4 rest = fetchTexel(entryCovariances, texel);
    return Cluster(fluxTexel.rgb, center.xyz, vec3(center.w, fluxTexel.w, rest.x), rest.yzw);
}
