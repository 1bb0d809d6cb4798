// Traces one ray for each texel, and writes its RayResult. The w of a direction is the ray's tMax.
#include "layout/ray-result"
#include "scene/surface"

uniform sampler2D origins, directions;
layout(location = 0) out vec4 outResult[RAY_RESULT_TEXELS];

void main() {
    vec3 origin = texelFetch(origins, ivec2(gl_FragCoord.xy), 0).xyz;
    vec4 direction = texelFetch(directions, ivec2(gl_FragCoord.xy), 0);
    Hit hit = intersectScene(origin, direction.xyz, direction.w, false);
    bool anyHit = intersectScene(origin, direction.xyz, direction.w, true).object >= 0;
    vec3 normal = hit.object < 0 ? vec3(0.0) : surfaceAt(hit, origin, direction.xyz).geometricNormal;
    packRayResult(RayResult(hit.object, hit.at.distance, anyHit, normal), outResult[0], outResult[1]);
}
