// The share of the environment that reaches a pixel, as a mean over the points around it.
#include "cloud/kernel"
#include "cloud/seen"

uniform sampler2D pointOpenness;

vec3 opennessAt(Seen seen) {
    float radius = 2.5 * spacing;
    // With no point near, nothing is known to hide the pixel.
    vec4 sum = vec4(1e-9);
    for (int cursor = 0, visit = 0; cursor < entryCount && visit < 1024; visit++) {
        uvec4 entry = texelFetch(entries, listTexel(cursor), 0);
        if (heightOf(entry) > 0) {
            cursor = distance(clamp(seen.position, boxMin(entry), boxMax(entry)), seen.position) < radius ? cursor + 1 : linkOf(entry);
            continue;
        }
        ivec2 point = listTexel(int(entry.x));
        // Whichever textures the pass already has: it may use only 16.
#if EVERY_POINT
        vec3 position = texelFetch(pointPositions, point, 0).xyz, normal = texelFetch(pointNormals, point, 0).xyz;
#else
        vec3 position = texelFetch(entryCentroids, listTexel(cursor), 0).xyz, normal = texelFetch(entryNormals, listTexel(cursor), 0).xyz;
#endif
        float closeness = max(1.0 - dot(position - seen.position, position - seen.position) / (radius * radius), 0.0);
        float facing = max(dot(normal, seen.normal), 0.001);
        sum += closeness * closeness * closeness * facing * vec4(texelFetch(pointOpenness, point, 0).rgb, 1.0);
        cursor++;
    }
    return sum.rgb / sum.a;
}
