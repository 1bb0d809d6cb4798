// One texel for each ray: the object that it meets and how far away, and then the normal there.
#include "world/surface"

uniform sampler2D origins, directions;
layout(location = 0) out vec4 found;
layout(location = 1) out vec4 normal;

void main() {
    vec3 origin = texelFetch(origins, ivec2(gl_FragCoord.xy), 0).xyz;
    vec4 direction = texelFetch(directions, ivec2(gl_FragCoord.xy), 0);
    Hit hit = traceWorld(origin, direction.xyz, direction.w, false);
    bool isBlocked = traceWorld(origin, direction.xyz, direction.w, true).object >= 0;
    found = vec4(hit.object, hit.at.distance, isBlocked, 0.0);
    normal = vec4(hit.object < 0 ? vec3(0.0) : surfaceAt(hit, origin, direction.xyz).face, 0.0);
}
