// Light from behind, by the thickness in the shadow map (Jimenez et al. 2010). The object is taken to be a slab.
#include "cloud/light"
#include "cloud/g-buffer"
#include "techniques/profile"

uniform sampler2D shadowDepths;
// The radius of a disc with the object's mean projected area.
uniform float slabRadius;

// The distance that the light has travelled since it first met the object. As in the paper, the lookup is moved into
// the surface, so that it does not fall off the silhouette. The depth is not, or the slab would be thinner.
float thicknessAt(GBufferSample pixel) {
    vec2 coords = shadowMapCoords(pixel.position - pixel.normal * (1.5 * shadowTexel)).xy;
    float depth = shadowMapCoords(pixel.position).z;
    vec2 texel = coords * shadowSide - 0.5, t = fract(texel);
    float thickness = 0.0;
    for (int k = 0; k < 4; k++) {
        ivec2 tap = ivec2(k & 1, k >> 1);
        vec2 weight = mix(1.0 - t, t, vec2(tap));
        float entry = 1.0 - texelFetch(shadowDepths, ivec2(texel) + tap, 0).r;
        thickness += weight.x * weight.y * max(depth - entry, 0.0);
    }
    return thickness * shadowTexel * shadowSide;
}

// The integral of Rd over the lit face of the slab. An endless face would give a small object more light than it meets.
vec3 slabTransmittance(float thickness) {
    return energyBeyond(thickness) - energyBeyond(length(vec2(thickness, slabRadius)));
}

// The transmitted irradiance on the lit face, whose normal is taken to be opposite to the pixel's.
vec3 irradianceFromBehind(GBufferSample pixel) {
    float cosThetaI = clamp(-dot(pixel.normal, toLight), 0.0, 1.0);
    return cosThetaI * fresnelTransmittance(cosThetaI, eta) * goboAt(pixel.position, 0.0);
}
