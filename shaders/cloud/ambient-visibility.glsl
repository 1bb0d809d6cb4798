// Ambient occlusion: the fraction of the environment's light that reaches a pixel, interpolated from nearby points.
#include "cloud/kernel"
#include "cloud/g-buffer"

uniform sampler2D pointVisibility;

vec3 ambientVisibilityAt(GBufferSample pixel) {
    float radius = 2.5 * spacing;
    // This start value makes the visibility 1 where no point is near.
    vec4 sum = vec4(1e-9);
    for (int cursor = 0, visit = 0; cursor < entryCount && visit < 1024; visit++) {
        int entry = cursor;
        OctreeNode node = octreeNodeAt(entry);
        vec3 nearest = clamp(pixel.position, boxMin(node), boxMax(node));
        bool opened = entry < firstPoint && distance(nearest, pixel.position) < radius;
        cursor = opened ? node.firstChild : skipLinkAt(entry);
        if (entry < firstPoint) continue;
        ivec2 point = indexToTexel(entry - firstPoint);
        vec3 position = texelFetch(entryCentroids, indexToTexel(entry), 0).xyz;
        vec3 normal = texelFetch(entryNormals, indexToTexel(entry), 0).xyz;
        float falloff = max(1.0 - dot(position - pixel.position, position - pixel.position) / (radius * radius), 0.0);
        float normalWeight = max(dot(normal, pixel.normal), 0.001);
        sum += falloff * falloff * falloff * normalWeight * vec4(texelFetch(pointVisibility, point, 0).rgb, 1.0);
    }
    return sum.rgb / sum.a;
}
