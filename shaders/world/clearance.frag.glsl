// The distance from each cell's centre to the nearest box around a triangle, or around any other shape.
#include "common/loop-limit"
#include "world/clearance"
#include "world/trace"

// In cells. Looking further takes long, and few flights would gain.
const float FURTHEST = 3.0;

out vec4 clearance;

float distanceToBox(usampler2D nodes, int node, vec3 place, out int link, out int content) {
    uvec4 low = texelFetch(nodes, listTexel(2 * node), 0), high = texelFetch(nodes, listTexel(2 * node + 1), 0);
    link = int(low.w);
    content = int(high.w);
    return distance(place, clamp(place, uintBitsToFloat(low.xyz), uintBitsToFloat(high.xyz)));
}

float distanceToMesh(int object, ivec4 geometry, vec3 worldPlace, float reach) {
    mat3x4 matrix = toObject(object);
    vec3 place = vec4(worldPlace, 1.0) * matrix;
    // Gershgorin's bound on how much the matrix stretches any length.
    mat3 squared = transpose(mat3(matrix)) * mat3(matrix);
    vec3 sums = abs(squared[0]) + abs(squared[1]) + abs(squared[2]);
    float stretch = sqrt(max(max(sums.x, sums.y), sums.z)), nearest = stretch * reach;
    for (int node = 0, link, content; node < geometry.z;) {
        float gap = distanceToBox(meshNodes, geometry.y + node, place, link, content);
        node = gap < nearest ? node + 1 : link;
        if ((content & 15) > 0) nearest = min(nearest, gap);
    }
    return nearest / stretch;
}

void main() {
    vec3 place = centreOf(cellNumbered(listIndex(gl_FragCoord.xy)));
    float nearest = FURTHEST * length(gridCell);
    for (int node = 0, link, content; node < objectNodeCount;) {
        float gap = distanceToBox(objectNodes, node, place, link, content);
        node = gap < nearest ? node + 1 : link;
        for (int object = content >> 4; object < (content >> 4) + (content & 15) && gap < nearest; object++) {
            ivec4 geometry = ivec4(objectRecord(object, 3));
            nearest = geometry.x == MESH ? distanceToMesh(object, geometry, place, nearest) : gap;
        }
    }
    // The factor covers rounding.
    clearance = vec4(loopsWereCutShort() ? 0.0 : 0.999 * nearest);
}
