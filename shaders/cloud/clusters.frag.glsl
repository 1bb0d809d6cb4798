// Aggregates the points' flux up the octree. A pass writes the points, or sums the nodes of one height into a scratch
// target, or copies those sums back into the entries.
#include "cloud/octree"
#include "cloud/points"

// The row of the entries that is row 0 of what is read or, when summing, of what is written.
uniform int firstRow;
// The first entry of the nodes of this height, and the one after their last.
uniform ivec2 entryRange;
layout(location = 0) out vec4 outCentroid;
layout(location = 1) out vec4 outFlux;
layout(location = 2) out vec4 outCovariance;
layout(location = 3) out vec4 outNormal;

void writeCluster(Cluster cluster, vec3 normal) {
    outCentroid = vec4(cluster.center, cluster.variances.x);
    outFlux = vec4(cluster.flux, cluster.variances.y);
    outCovariance = vec4(cluster.variances.z, cluster.covariances);
    outNormal = vec4(normal, 0.0);
}

void writePoint(ivec2 texel) {
    CloudPoint point = cloudPointAt(texel);
    vec3 flux = point.area * texelFetch(pointIrradiance, texel, 0).rgb;
    writeCluster(Cluster(flux, point.position, vec3(0.0), vec3(0.0)), texelFetch(pointNormals, texel, 0).xyz);
}

void writeNode(int index) {
    OctreeNode node = octreeNodeAt(index);
    // Taking moments about the box's centre avoids cancellation in a small box.
    vec3 middle = 0.5 * (boxMin(node) + boxMax(node));
    vec3 flux = vec3(0.0);
    vec3 mean = vec3(0.0);
    vec3 squares = vec3(0.0);
    vec3 products = vec3(0.0);
    vec3 normal = vec3(0.0);
    // The count also ends the loop in helper invocations, whose nodes may be invalid.
    int end = skipLinkAt(index);
    for (int child = node.firstChild, count = 0; child != end && count < 8; child = skipLinkAt(child), count++) {
        ivec2 texel = indexToTexel(child);
        Cluster childCluster = clusterAt(texel, texelFetch(entryFluxes, texel, 0));
        float weight = dot(childCluster.flux, vec3(1.0));
        vec3 offset = childCluster.center - middle;
        flux += childCluster.flux;
        mean += weight * offset;
        squares += weight * (childCluster.variances + offset * offset);
        products += weight * (childCluster.covariances + offset.xxy * offset.yzz);
        normal += weight * texelFetch(entryNormals, texel, 0).xyz;
    }
    float weightSum = max(dot(flux, vec3(1.0)), 1e-30);
    mean /= weightSum;
    vec3 variances = max(squares / weightSum - mean * mean, 0.0);
    writeCluster(
        Cluster(flux, middle + mean, variances, products / weightSum - mean.xxy * mean.yzz), normal / weightSum);
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy) - ivec2(0, firstRow);
#if defined(WRITES_POINTS)
    writePoint(texel);
#elif defined(SUMS_NODES)
    writeNode(texelToIndex(gl_FragCoord.xy) + DATA_TEXTURE_WIDTH * firstRow);
#else
    if (texelToIndex(gl_FragCoord.xy) < entryRange.x || texelToIndex(gl_FragCoord.xy) >= entryRange.y) discard;
    writeCluster(clusterAt(texel, texelFetch(entryFluxes, texel, 0)), texelFetch(entryNormals, texel, 0).xyz);
#endif
}
