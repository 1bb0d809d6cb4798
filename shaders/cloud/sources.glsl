// Lists the light that reaches a pixel, one source for each position of a cursor.
#include "cloud/kernel"
#include "cloud/seen"

struct Source {
    vec3 position;
    vec3 normal;  // of a node, only if DIRECT
    vec3 flux;
    vec3 kernel;  // from the tables
};

void addCoreFromBehind(inout Source source, float extent, Seen seen) {
    vec3 offset = source.position - seen.position;
    vec3 through = coreFromBehind(offset, extent, source.normal, seen.normal);
#if DIRECT
    // That light comes from straight behind the pixel, so there is where the model must be asked.
    if (dot(through - source.kernel, vec3(1.0)) > 0.0 && through != vec3(0.0)) {
        source.position = seen.position + source.normal * dot(offset, source.normal) / dot(source.normal, source.normal);
    }
#endif
    source.kernel += through;
}

#if EVERY_POINT

int sourceCount() {
    return pointCount;
}

bool nextSource(inout int cursor, Seen seen, out Source source) {
    ivec2 texel = listTexel(firstPoint + cursor++);
    source.position = texelFetch(entryCentroids, texel, 0).xyz;
    source.flux = texelFetch(entryFluxes, texel, 0).rgb;
    vec3 offset = source.position - seen.position;
    source.kernel = lookUp(TABLE_FAR_FIELD, dot(offset, offset));
    bool near = withinCore(offset);
    if (near || DIRECT == 1) source.normal = texelFetch(entryNormals, texel, 0).xyz;
    if (near) addCoreFromBehind(source, 0.0, seen);
    return DIRECT == 0 || source.flux != vec3(0.0);
}

#else

uniform float epsilon;
// No light travels further than this.
uniform float reach;

int sourceCount() {
    return entryCount;
}

// Returns false for an entry that is opened, dark or out of reach.
bool nextSource(inout int cursor, Seen seen, out Source source) {
    ivec2 texel = listTexel(cursor);
    OctreeNode node = nodeAt(cursor);
    vec4 flux = texelFetch(entryFluxes, texel, 0);
    bool isNode = cursor < firstPoint;

    vec3 low = boxMin(node), high = boxMax(node);
    vec3 gap = clamp(seen.position, low, high) - seen.position;
    bool ignored = flux.rgb == vec3(0.0) || (isNode && dot(gap, gap) > reach * reach);
    // Half the squared diagonal bounds the area that the box shows from any side.
    bool large = 0.5 * dot(high - low, high - low) > epsilon * dot(gap, gap);
    bool opened = isNode && !ignored && (large || dot(gap, gap) < NEAR_FIELD * NEAR_FIELD * spacing * spacing);
    cursor = opened ? node.firstChild : linkAt(cursor);
    if (ignored || opened) return false;

    Cluster cluster = clusterAt(texel, flux);
    vec3 offset = cluster.center - seen.position;
    source.position = cluster.center;
    source.flux = cluster.flux;
    source.kernel = meanSpread(cluster, offset);
    bool near = withinCore(offset);
    if (near || DIRECT == 1) source.normal = texelFetch(entryNormals, texel, 0).xyz;
    if (near) addCoreFromBehind(source, dot(cluster.variances, vec3(1.0)), seen);
    return true;
}

#endif
