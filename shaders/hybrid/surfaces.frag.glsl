// Fills the G-buffer, which hybrid/g-buffer.glsl reads: from what was rasterized, or by tracing.
#include "common/camera"
#include "common/packing"
#include "hybrid/motion"
#include "world/surface"

uniform mat4 formerWorldToClip;
uniform sampler2D visibility;
layout(location = 0) out vec4 outPosition;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outColor;
layout(location = 3) out vec4 outFormer;

vec3 formerPosition(Hit hit, vec3 position) {
    vec3 local = vec4(position, 1.0) * toObject(hit.object);
#if HAS_MESHES
    vec4 about = motionRecord(hit.object, 3);
    if (about.z > 0.0) local = cornersIn(motion, int(about.x) + hit.at.triangle) * barycentric(hit.at.weights);
#endif
    return vec4(local, 1.0) * mat3x4(motionRecord(hit.object, 0), motionRecord(hit.object, 1), motionRecord(hit.object, 2));
}

void main() {
    vec3 direction = rayThrough(gl_FragCoord.xy);
#if TRACED
    Hit hit = traceWorld(eye, direction, MISSED, false);
#else
    vec4 seen = texelFetch(visibility, ivec2(gl_FragCoord.xy), 0);
    Hit hit = Hit(int(seen.x) - 1, TriangleHit(seen.z, int(seen.y), seen.zw));
#endif
    outPosition = outNormal = outColor = outFormer = vec4(0.0);
    if (hit.object < 0) return;

    Surface surface = surfaceAt(hit, eye, direction);
    Material m = surface.material;
    vec3 glow = m.emission / max(materialRecord(max(surface.materialIndex, 0), 3).rgb, 1e-20);
    vec4 former = formerWorldToClip * vec4(formerPosition(hit, surface.position), 1.0);
    outPosition = vec4(surface.position, hit.object + 1);
    outNormal = vec4(folded(surface.normal), packPair(folded(surface.face)), packPair(vec2(m.roughness, m.metallic)));
    outColor = vec4(m.color, m.kind >= SMOOTH_BOUNDARY ? -1.0 : packColor(glow));
    outFormer = vec4(0.5 + 0.5 * former.xy / former.w, former.w, motionRecord(hit.object, 3).y);
}
