// Burley's principled (Disney) BSDF (2012, 2015), in the shading frame with `wo` in the upper hemisphere.
// Values are f · |cos θi| in rgb, with the solid-angle pdf in alpha.
#include "optics/fresnel"
#include "scene/scene-data"
#include "bsdf/microfacet"

// A narrower GGX lobe would need a more precise half vector than floats give.
const float MIN_ALPHA = 1e-3;

vec2 ggxAlpha(Material m) {
    float aspect = sqrt(1.0 - 0.9 * m.anisotropic);
    return max(m.roughness * m.roughness * vec2(1.0 / aspect, aspect), MIN_ALPHA);
}

float clearcoatAlpha(Material m) {
    return mix(0.1, 0.001, m.clearcoatGloss);
}

// The relative index for refraction. It is kept away from 1, where refraction has no half vector.
float refractingEta(Material m) {
    return abs(m.eta - 1.0) < 0.002 ? 1.002 : m.eta;
}

// A microfacet's Fresnel reflectance in rgb, and its transmittance in alpha.
vec4 microfacetFresnel(Material m, float cosTheta) {
    float Ft = fresnelTransmittance(clamp(cosTheta, 0.0, 1.0), m.transmission > 0.0 ? refractingEta(m) : m.eta);
    vec3 reflectance = mix(vec3(1.0 - Ft), mix(m.color, vec3(1.0), schlickWeight(cosTheta)), m.metallic);
    return vec4(reflectance, (1.0 - m.metallic) * m.transmission * Ft);
}

float reflectionProbability(vec4 fresnel) {
    return fresnel.a > 0.0 ? luminance(fresnel.rgb) / (luminance(fresnel.rgb) + fresnel.a) : 1.0;
}

// The probabilities of sampling the diffuse, the specular and the clearcoat lobe.
// They depend on `wo` alone, so sampling and evaluation agree.
vec3 lobeProbabilities(Material m, vec3 wo) {
    vec4 fresnel = microfacetFresnel(m, wo.z);
    float diffuse = (1.0 - m.metallic) * (1.0 - m.transmission) * (luminance(m.color) + 0.1 * m.sheen);
    // A highlight is faint but sharp, and deserves more samples than its energy would get.
    vec3 weights = vec3(diffuse, sqrt(luminance(fresnel.rgb) + fresnel.a) + 1e-3, 0.15 * m.clearcoat);
    return weights / (weights.x + weights.y + weights.z);
}

// The diffuse lobe times cos θi, with retro-reflection, the Hanrahan-Krueger subsurface approximation, and sheen.
vec3 diffuseLobe(Material m, vec3 wo, vec3 wi, float cosThetaD) {
    vec2 schlick = vec2(schlickWeight(wo.z), schlickWeight(wi.z));
    float retro = m.roughness * cosThetaD * cosThetaD;
    vec2 Fd = 1.0 + (2.0 * retro - 0.5) * schlick;
    vec2 Fss = 1.0 + (retro - 1.0) * schlick;
    float ss = 1.25 * (Fss.x * Fss.y * (1.0 / (wo.z + wi.z) - 0.5) + 0.5);
    vec3 tint = luminance(m.color) > 0.0 ? m.color / luminance(m.color) : vec3(1.0);
    vec3 sheen = m.sheen * mix(vec3(1.0), tint, m.sheenTint) * schlickWeight(cosThetaD);
    vec3 diffuse = m.color * mix(Fd.x * Fd.y, ss, m.subsurface) / PI;
    return (1.0 - m.metallic) * (1.0 - m.transmission) * (diffuse + sheen) * wi.z;
}

vec4 evaluateDisney(Material m, vec3 wo, vec3 wi) {
    bool reflects = wi.z > 0.0;
    float eta = reflects ? 1.0 : refractingEta(m);
    vec3 halfVector = wo + eta * wi;
    vec3 h = normalize(halfVector.z < 0.0 ? -halfVector : halfVector);
    float woDotH = dot(wo, h), wiDotH = dot(wi, h);
    // Rejects back-facing microfacets. The negated form also rejects the NaN of a half vector of length 0.
    if (!(woDotH > 0.0 && wiDotH * wi.z > 0.0)) return vec4(0.0);

    vec2 alpha = ggxAlpha(m);
    vec3 probabilities = lobeProbabilities(m, wo);
    vec4 fresnel = microfacetFresnel(m, woDotH);
    // The pdf of visible normals, times the Jacobian from h to wi (Walter et al. 2007), which serves both sides.
    float pdf = smithG1OverCos(wo, alpha) * woDotH * ggx(h, alpha)
        * eta * eta * abs(wiDotH) / dot(halfVector, halfVector);
    float G1 = smithG1OverCos(wi, alpha) * abs(wi.z);
    float refractionProbability = probabilities.y * (1.0 - reflectionProbability(fresnel));
    // Light crosses a solid's surface twice, so each crossing takes the square root of its colour.
    if (!reflects) return pdf * vec4(sqrt(m.color) * fresnel.a * G1, refractionProbability);

    float clearcoatD = gtr1(h, clearcoatAlpha(m));
    float clearcoatG = smithG1OverCos(wo, vec2(0.25)) * smithG1OverCos(wi, vec2(0.25)) * wi.z;
    float clearcoat = 0.25 * m.clearcoat * clearcoatD * mix(0.04, 1.0, schlickWeight(woDotH)) * clearcoatG / 4.0;
    vec3 value = diffuseLobe(m, wo, wi, woDotH) + pdf * G1 * fresnel.rgb + clearcoat;
    vec3 lobePdfs = vec3(wi.z / PI, pdf * reflectionProbability(fresnel), clearcoatD * h.z / (4.0 * woDotH));
    return vec4(value, dot(probabilities, lobePdfs));
}

// Samples `wi`: u.z picks the lobe, and u.w reflection or refraction. Returns 0 if `wi` lands on the wrong side.
vec3 sampleDisney(Material m, vec3 wo, vec4 u) {
    vec3 probabilities = lobeProbabilities(m, wo);
    if (u.z < probabilities.x) return sampleCosineHemisphere(u.xy);
    bool isClearcoat = u.z < probabilities.x + probabilities.z;
    vec3 h = isClearcoat ? sampleGtr1(clearcoatAlpha(m), u.xy) : sampleGgxVndf(wo, ggxAlpha(m), u.xy);
    bool reflects = isClearcoat || u.w < reflectionProbability(microfacetFresnel(m, dot(wo, h)));
    vec3 wi = reflects ? reflect(-wo, h) : refract(-wo, h, 1.0 / refractingEta(m));
    return (wi.z > 0.0) == reflects ? wi : vec3(0.0);
}
