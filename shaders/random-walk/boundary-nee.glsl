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

// The versine (1 − cos) of the kernel's initial radius, and the number of samples that previous rounds have taken.
uniform float initialKernelVersine, samplesBefore;

// The kernel keeps its first size for this many samples.
const float KERNEL_SAMPLES = 32.0;
// Factors on the kernel's versine. Internally reflected light is faint and hard to guide to, so its kernel is wider.
// A caustic on another surface shows any blur, so its kernel is narrower.
const float REFLECTED_KERNEL = 4.0, CAUSTIC_KERNEL = 0.25;

// A radius that falls as the sixth root of the samples balances bias and variance (Knaus and Zwicker 2011).
float kernelVersine() {
    return initialKernelVersine * pow(min(KERNEL_SAMPLES / (samplesBefore + float(path.sampleIndex)), 1.0), 1.0 / 3.0);
}

// The Epanechnikov kernel on the sphere, per steradian. Half the squared chord is 1 − cos θ without cancellation.
float evalKernel(vec3 direction, vec3 axis, float versine) {
    vec3 offset = direction - axis;
    return max(1.0 - 0.5 * dot(offset, offset) / versine, 0.0) / (PI * versine);
}

// The direction in which a ray inside the medium must travel to leave towards the light.
vec3 innerDirection(vec3 toLight, vec3 normal, float eta) {
    return -refract(-toLight, normal, 1.0 / eta);
}

// Returns the exact direction that this normal reflects or refracts towards the light.
// w is the kernel-weighted factor on the light's irradiance for a ray along `direction`.
vec4 connectByNormal(
    Surface surface, vec3 normal, bool isShading, vec3 direction, vec3 toLight, float versine, vec2 u) {
    float eta = surface.material.eta;
    float side = dot(direction, surface.geometricNormal) < 0.0 ? 1.0 : -1.0;
    float G1 = 1.0;
    vec3 microNormal = normal;
#if HAS_MICROFACETS
    bool isRough = surface.material.kind == MATERIAL_ROUGH;
    mat3 frame = orthonormalBasis(normal);
    vec2 alpha = ggxAlpha(surface.material);
    if (isRough) microNormal = frame * sampleGgxVndf(toLight * frame, alpha, u);
#endif
    vec3 exactDirection = side > 0.0 ? reflect(toLight, normal) : innerDirection(toLight, microNormal, eta);
    float cosOutside = dot(toLight, normal);
    float cosInside = dot(exactDirection, normal);
    float relativeEta = side > 0.0 ? eta : 1.0 / eta;
    bool usesShading =
        usesShadingNormal(side * surface.geometricNormal, side * surface.normal, exactDirection, relativeEta);
#if HAS_MICROFACETS
    if (isRough) {
        G1 = smithG1OverCos(exactDirection * frame, alpha) * cosInside;
        usesShading = dot(exactDirection, surface.normal) > 1e-4;
    }
#endif
    float Ft = fresnelTransmittance(clamp(dot(toLight, microNormal), 0.0, 1.0), eta);
    // Refraction changes solid angles by cosOutside / (η² cosInside).
    float boundaryWeight = side > 0.0 ? 1.0 - Ft : Ft * G1 * cosOutside / (eta * eta * cosInside);
    bool arrives = side * cosInside < 0.0 && side * dot(exactDirection, surface.geometricNormal) < 0.0;
    bool isPossible = usesShading == isShading && cosOutside > 0.0 && arrives;
    return vec4(exactDirection, isPossible ? boundaryWeight * evalKernel(direction, exactDirection, versine) : 0.0);
}

// Sums connectByNormal over both normals, since a path refracts by the geometric one where the shading normal fails.
vec4 connectThroughBoundary(Surface surface, vec3 direction, vec3 toLight, float versine, vec2 u) {
    vec4 shading = connectByNormal(surface, surface.normal, true, direction, toLight, versine, u);
    vec4 geometric = connectByNormal(surface, surface.geometricNormal, false, direction, toLight, versine, u);
    float weightSum = dot(toLight, surface.geometricNormal) > 0.0 ? shading.w + geometric.w : 0.0;
    return vec4(shading.w >= geometric.w ? shading.xyz : geometric.xyz, weightSum);
}

// Takes most of the kernel's bias out of a ray that left a collision: the phase function and the transmittance
// become those of the exact direction, with the boundary taken as a plane.
vec3 kernelCorrection(
    Medium medium, vec3 incoming, vec3 direction, float t, vec3 exactDirection, vec3 geometricNormal) {
    // The clamp bounds the correction at grazing angles, where a plane is a poor model of the boundary.
    float lengthRatio = clamp(dot(direction, geometricNormal) / dot(exactDirection, geometricNormal), 0.5, 2.0);
    float phaseRatio = henyeyGreenstein(dot(incoming, exactDirection), medium.g)
        / henyeyGreenstein(dot(incoming, direction), medium.g);
    return phaseRatio * transmittance(medium, t * (lengthRatio - 1.0));
}
