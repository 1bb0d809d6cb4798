// The last pass: adds up a sample's lighting terms, or shows one AOV, and blends that into the running mean.
#include "hybrid/running-mean"
#include "hybrid/shading"
#include "layout/aov"

// Scales the motion AOV: a motion of 0.5 / MOTION_GAIN of the image's side fills the range.
const float MOTION_GAIN = 20.0;

uniform sampler2D direct, transmitted, reflections, subsurface;
out vec4 mean;

vec3 evalSample() {
    vec3 direction = cameraRayDirection(gl_FragCoord.xy);
    vec3 backgroundValue = vec3(SHOWN_AOV == AOV_MOTION ? 0.5 : 0.0);
    if (readGObject() < 0) return SHOWN_AOV == AOV_PICTURE ? evalBackground(direction) : backgroundValue;
    Surface surface = visibleSurface();
    Material m = surface.material;
    vec3 reflection = hasReflectionRay(surface) ? fetchPixel(reflections).rgb : vec3(0.0);
    switch (SHOWN_AOV) {
        case AOV_NORMAL: return 0.5 + 0.5 * surface.normal;
        case AOV_DEPTH: return vec3(distance(eye, surface.position));
        case AOV_MATERIAL: return shadedMaterial(surface, -direction, true).color;
        case AOV_FINISH: return vec3(m.kind == MATERIAL_MATTE ? 1.0 : m.roughness, m.metallic, isTranslucent(m.kind));
        case AOV_SHADOW: return vec3(fetchPixel(direct).a / max(fetchPixel(transmitted).a, 1e-30));
        case AOV_REFLECTION: return reflection;
        case AOV_MOTION: {
            vec2 uv = gl_FragCoord.xy / vec2(textureSize(gMotion, 0));
            return 0.5 + MOTION_GAIN * vec3(uv - readGMotion().previousUv, 0.0);
        }
    }
    bool hasSubsurface = HAS_SUBSURFACE == 1 && isTranslucent(m.kind);
    vec3 scattered = hasSubsurface ? fetchPixel(subsurface).rgb : vec3(0.0);
    return exitantRadiance(surface, direction, fetchPixel(direct).rgb + reflection + scattered);
}

void main() {
    mean = meanWith(evalSample());
}
