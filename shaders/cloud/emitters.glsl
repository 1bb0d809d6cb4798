// Iterates over the emitters that light a pixel: every point, or a cut through the octree. A cursor marks the position.
#include "cloud/kernel"
#include "cloud/g-buffer"

struct Emitter {
    vec3 position;
    vec3 normal;  // set only within the near field, or if EVALUATE_MODEL
    vec3 flux;
    Kernel kernel;  // the diffusion profile's weight, from the tables of cloud/kernel.glsl
};

void addNearFieldFromBehind(inout Emitter emitter, float totalVariance, GBufferSample pixel) {
    vec3 offset = emitter.position - pixel.position;
    Kernel fromBehind = nearFieldFromBehind(offset, totalVariance, emitter.normal, pixel.normal);
#if EVALUATE_MODEL
    // This light comes from straight behind the pixel, so the model must be evaluated there.
    if (dot(mixAnchors(fromBehind - emitter.kernel), vec3(1.0)) > 0.0 && fromBehind != Kernel(0.0)) {
        vec3 depth = emitter.normal * dot(offset, emitter.normal) / dot(emitter.normal, emitter.normal);
        emitter.position = pixel.position + depth;
    }
#endif
    emitter.kernel += fromBehind;
}

#if EVERY_POINT

int emitterCount() {
    return pointCount;
}

bool nextEmitter(inout int cursor, GBufferSample pixel, out Emitter emitter) {
    ivec2 texel = indexToTexel(firstPoint + cursor++);
    emitter.position = fetchTexel(entryCentroids, texel).xyz;
    emitter.flux = fetchTexel(entryFluxes, texel).rgb;
    vec3 offset = emitter.position - pixel.position;
    emitter.kernel = lookUpKernel(TABLE_FAR_FIELD, dot(offset, offset));
    bool near = withinNearField(offset);
    if (near || EVALUATE_MODEL == 1) emitter.normal = fetchTexel(entryNormals, texel).xyz;
    if (near) addNearFieldFromBehind(emitter, 0.0, pixel);
    return EVALUATE_MODEL == 0 || emitter.flux != vec3(0.0);
}

#else

uniform float epsilon;
// The profile's cutoff radius: nodes beyond it are skipped.
uniform float maxDistance;

int emitterCount() {
    return entryCount;
}

// Advances the cursor by one entry. Returns false for an entry that is opened, dark or beyond the cutoff.
bool nextEmitter(inout int cursor, GBufferSample pixel, out Emitter emitter) {
    ivec2 texel = indexToTexel(cursor);
    OctreeNode node = octreeNodeAt(cursor);
    vec4 flux = fetchTexel(entryFluxes, texel);
    bool isNode = cursor < firstPoint;

    vec3 low = boxMin(node), high = boxMax(node);
    vec3 gap = clamp(pixel.position, low, high) - pixel.position;
    bool ignored = flux.rgb == vec3(0.0) || (isNode && dot(gap, gap) > maxDistance * maxDistance);
    // Half the squared diagonal bounds the area that the box shows from any side.
    bool large = 0.5 * dot(high - low, high - low) > epsilon * dot(gap, gap);
    bool isClose = dot(gap, gap) < ALWAYS_OPEN_DISTANCE * ALWAYS_OPEN_DISTANCE * spacing * spacing;
    bool opened = isNode && !ignored && (large || isClose);
    cursor = opened ? node.firstChild : skipLinkAt(cursor);
    if (ignored || opened) return false;

    Cluster cluster = clusterAt(texel, flux);
    vec3 offset = cluster.center - pixel.position;
    emitter.position = cluster.center;
    emitter.flux = cluster.flux;
    emitter.kernel = meanFarField(cluster, offset);
    bool near = withinNearField(offset);
    if (near || EVALUATE_MODEL == 1) emitter.normal = fetchTexel(entryNormals, texel).xyz;
    if (near) addNearFieldFromBehind(emitter, dot(cluster.variances, vec3(1.0)), pixel);
    return true;
}

#endif
