// Samples an object's surface with three orthogonal grids of parallel rays, stacked in one render target.
// Each draw call records the next four crossings of each ray.
#include "common/packing"
#include "layout/surface-crossing"
#include "scene/surface"

// A grid gives no weight to a crossing with a smaller squared cosine, and leaves that surface to the other two grids.
const float MIN_COS_SQUARED = 0.15;

uniform int object, gridRows;
// The box around the object: a corner, and its edges as directions, lengths and numbers of cells.
uniform vec3 corner, lengths;
uniform mat3 axes;
uniform ivec3 cells;
uniform bool resuming;
uniform sampler2D lastCrossings;
layout(location = 0) out vec4 crossings[CROSSINGS_PER_DRAW];

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), cell = ivec2(texel.x, texel.y % gridRows);
    int a = texel.y / gridRows, b = (a + 1) % 3, c = (a + 2) % 3;
    vec2 offset = (vec2(cell) + 0.5) * vec2(lengths[b], lengths[c]) / vec2(cells[b], cells[c]);
    vec3 start = corner + offset.x * axes[b] + offset.y * axes[c];
    float rayOffset = 4.0 * objectRayOffset(object);
    SurfaceCrossing last =
        SurfaceCrossing(-3.0 * rayOffset, vec2(0.0), cell.x < cells[b] && cell.y < cells[c] ? 0.0 : -1.0);
    if (resuming) last = unpackSurfaceCrossing(texelFetch(lastCrossings, texel, 0));
    vec4 found[CROSSINGS_PER_DRAW];
    // A loop start that the compiler cannot know keeps it from inlining the traversal four times.
    for (int i = min(object, 0); i < CROSSINGS_PER_DRAW; i++) {
        vec3 origin = start + (last.distance + rayOffset) * axes[a];
        Hit hit = missWithin(last.area < 0.0 ? -1.0 : T_INF);
        intersectObject(object, origin, axes[a], false, hit);
        Surface surface = plainSurfaceAt(Hit(object, hit.at), origin, axes[a]);
        vec3 cosines = abs(surface.geometricNormal * axes),
            axisWeights = max(cosines * cosines - MIN_COS_SQUARED, 1e-9);
        // A crossing stands for 1 / cos θ cells of surface, times this grid's normalized weight among the three.
        float area = cosines[a] > 0.01 ? axisWeights[a] / (dot(axisWeights, vec3(1.0)) * cosines[a]) : 0.0;
        last = SurfaceCrossing(last.distance + rayOffset + hit.at.distance, octEncode(surface.normal), area);
        if (hit.object < 0) last = SurfaceCrossing(-1.0, vec2(-1.0), -1.0);
        packSurfaceCrossing(last, found[i]);
    }
    crossings[0] = found[0];
    crossings[1] = found[1];
    crossings[2] = found[2];
    crossings[3] = found[3];
}
