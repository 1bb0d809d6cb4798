// Next-event estimation through the boundary of a medium.
//
// Only one direction at a point of a smooth boundary leads to a given point of a light. A ray that arrives near that
// direction takes the light, weighted by a kernel that integrates to 1 (path-space regularisation, Kaplanyan and
// Dachsbacher 2013). The shadow ray takes the exact direction. The kernel shrinks as samples add up.
#include "bsdf/disney"
#include "optics/phase"
#include "bsdf/dielectric"
#include "random-walk/light-point"
#include "random-walk/medium"

// The versine of the kernel's radius for the first samples, and the samples that earlier rounds have taken.
uniform float firstKernel, samplesBefore;

// The kernel keeps its first size for this many samples.
const float KERNEL_SAMPLES = 32.0;
// In versines. Reflected light is faint and hard to guide to, and a caustic on another surface shows any blur.
const float REFLECTED_KERNEL = 4.0, CAUSTIC_KERNEL = 0.25;

// A radius that falls as the sixth root of the samples balances bias and variance (Knaus and Zwicker 2011).
float kernelVersine() {
    return firstKernel * pow(min(KERNEL_SAMPLES / (samplesBefore + float(path.sampleIndex)), 1.0), 1.0 / 3.0);
}

// Epanechnikov's kernel on the sphere, for each steradian.
float evalKernel(vec3 direction, vec3 axis, float versine) {
    vec3 offset = direction - axis;
    return max(1.0 - 0.5 * dot(offset, offset) / versine, 0.0) / (PI * versine);
}

// The direction in which a ray inside the medium must travel to leave towards the light.
vec3 innerDirection(vec3 toLight, vec3 normal, float eta) {
    return -refract(-toLight, normal, 1.0 / eta);
}

// The direction that leads to the light by way of this normal, and in w the share of its irradiance that a ray takes.
vec4 connectBy(Surface surface, vec3 normal, bool isShading, vec3 direction, vec3 toLight, float versine, vec2 u) {
    float eta = surface.material.eta, side = dot(direction, surface.geometricNormal) < 0.0 ? 1.0 : -1.0, masking = 1.0;
    vec3 facet = normal;
#if HAS_MICROFACETS
    bool isRough = surface.material.kind == MATERIAL_ROUGH;
    mat3 frame = orthonormalBasis(normal);
    vec2 alpha = ggxAlpha(surface.material);
    if (isRough) facet = frame * sampleGgxVndf(toLight * frame, alpha, u);
#endif
    vec3 exact = side > 0.0 ? reflect(toLight, normal) : innerDirection(toLight, facet, eta);
    float cosineOut = dot(toLight, normal), cosineIn = dot(exact, normal);
    float relativeEta = side > 0.0 ? eta : 1.0 / eta;
    bool takesShading = usesShadingNormal(side * surface.geometricNormal, side * surface.normal, exact, relativeEta);
#if HAS_MICROFACETS
    if (isRough) {
        masking = smithG1OverCos(exact * frame, alpha) * cosineIn;
        takesShading = dot(exact, surface.normal) > 1e-4;
    }
#endif
    float passing = fresnelTransmittance(clamp(dot(toLight, facet), 0.0, 1.0), eta);
    // Refraction changes solid angles by cos θo / (η² cos θi).
    float share = side > 0.0 ? 1.0 - passing : passing * masking * cosineOut / (eta * eta * cosineIn);
    bool arrives = side * cosineIn < 0.0 && side * dot(exact, surface.geometricNormal) < 0.0;
    bool isPossible = takesShading == isShading && cosineOut > 0.0 && arrives;
    return vec4(exact, isPossible ? share * evalKernel(direction, exact, versine) : 0.0);
}

// As connectBy, over both normals: a path refracts by the geometric one where the shading normal fails.
vec4 connectThrough(Surface surface, vec3 direction, vec3 toLight, float versine, vec2 u) {
    vec4 shading = connectBy(surface, surface.normal, true, direction, toLight, versine, u);
    vec4 geometric = connectBy(surface, surface.geometricNormal, false, direction, toLight, versine, u);
    float share = dot(toLight, surface.geometricNormal) > 0.0 ? shading.w + geometric.w : 0.0;
    return vec4(shading.w >= geometric.w ? shading.xyz : geometric.xyz, share);
}

// Takes most of the kernel's bias out of a ray that left a collision: the phase function and the transmittance
// become those of the exact direction, with the boundary taken as a plane.
vec3 kernelCorrection(Medium medium, vec3 incoming, vec3 direction, float span, vec3 exact, vec3 geometricNormal) {
    float stretch = clamp(dot(direction, geometricNormal) / dot(exact, geometricNormal), 0.5, 2.0);
    float phase = henyeyGreenstein(dot(incoming, exact), g) / henyeyGreenstein(dot(incoming, direction), g);
    return phase * transmittance(medium, span * (stretch - 1.0));
}
