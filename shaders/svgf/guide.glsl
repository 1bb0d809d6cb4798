// Helpers of SVGF. A guide texel holds the edge-stopping features: the octahedral normal in xy, the object's stable ID
// in z (0 for the background), and the depth in w.
#include "common/packing"
#include "hybrid/g-buffer"

// Dividing out the albedo before filtering keeps textures sharp. The offset keeps a black surface's highlight finite.
vec3 demodulationAlbedo() {
    // A translucent object without a colour map has −1.
    return abs(readGColor().color) + 0.05;
}

float brightness(vec3 light) {
    return dot(light, vec3(0.3, 0.5, 0.2));
}

bool isInBounds(sampler2D image, ivec2 pixel) {
    return all(lessThan(uvec2(pixel), uvec2(textureSize(image, 0))));
}

// The sharpness of the pixel's reflection: 0 for a diffuse surface, and 1 for a mirror, whose reflection has little
// noise and does not move with the surface.
float mirrorSharpness() {
    vec2 roughnessMetallic = unpackUnorm2x12(readGNormal().roughnessMetallic);
    return roughnessMetallic.y * (1.0 - smoothstep(0.0, 0.5, roughnessMetallic.x));
}
