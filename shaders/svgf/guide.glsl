// What tells the denoiser where one surface ends and the next begins:
// the octahedrally encoded normal, the object, and the depth.
#include "common/packing"
#include "hybrid/g-buffer"

// Filtering light, not colour, keeps textures sharp. Even a black surface has a highlight.
vec3 demodulationAlbedo() {
    return readGColor().color + 0.05;
}

float brightness(vec3 light) {
    return dot(light, vec3(0.3, 0.5, 0.2));
}

bool isInBounds(sampler2D image, ivec2 pixel) {
    return all(lessThan(uvec2(pixel), uvec2(textureSize(image, 0))));
}

// 1 for a mirror, whose picture is not fixed to its surface and has little noise,
// and 0 for what looks alike from all sides.
float mirrorSharpness() {
    vec2 roughnessMetallic = unpackUnorm2x12(readGNormal().roughnessMetallic);
    return roughnessMetallic.y * (1.0 - smoothstep(0.0, 0.5, roughnessMetallic.x));
}
