// The last pass: adds up a sample's light, or shows one buffer, and takes the mean with the samples before it.
#include "hybrid/shading"

// In the order of BUFFERS.
const int PICTURE = 0, NORMAL = 1, DEPTH = 2, MATERIAL = 3, FINISH = 4, SHADOW = 5, REFLECTION = 6, MOTION = 7;
// A motion of half the picture's side over this fills the range.
const float MOTION_GAIN = 20.0;

uniform int sampleCount;
uniform sampler2D direct, entering, reflections, subsurface, earlier;
out vec4 mean;

vec3 sampleHere() {
    vec3 direction = rayThrough(gl_FragCoord.xy);
    if (objectHere() < 0) return SHOWN_BUFFER == PICTURE ? backdropAlong(direction) : vec3(SHOWN_BUFFER == MOTION ? 0.5 : 0.0);
    Surface surface = surfaceHere();
    Material m = surface.material;
    vec3 reflection = HAS_GLOSS == 1 && surface.light < 0 && m.kind != MATTE ? here(reflections).rgb : vec3(0.0);
    switch (SHOWN_BUFFER) {
        case NORMAL: return 0.5 + 0.5 * surface.normal;
        case DEPTH: return vec3(distance(eye, surface.position));
        case MATERIAL: return shadedMaterial(surface, -direction, true).color;
        case FINISH: return vec3(m.kind == MATTE ? 1.0 : m.roughness, m.metallic, m.kind > MATTE);
        case SHADOW: return vec3(here(direct).a / max(here(entering).a, 1e-30));
        case REFLECTION: return reflection;
        case MOTION: return 0.5 + MOTION_GAIN * vec3(gl_FragCoord.xy / vec2(textureSize(gFormer, 0)) - here(gFormer).xy, 0.0);
    }
    if (surface.light >= 0) return dot(direction, surface.face) > 0.0 ? lightRecord(surface.light, 0).rgb : vec3(0.0);
    return m.emission + here(direct).rgb + reflection + (HAS_SUBSURFACE == 1 && m.kind > MATTE ? here(subsurface).rgb : vec3(0.0));
}

void main() {
    vec3 value = sampleHere();
    mean = vec4(sampleCount == 1 ? value : mix(here(earlier).rgb, value, 1.0 / float(sampleCount)), 1.0);
}
