// Burley's principled (Disney) BSDF (2012, 2015), in the shading frame with `wo` in the upper hemisphere.
// Values are f · |cos θi| in rgb, with the solid-angle pdf in alpha.
#include "optics/fresnel"
#include "scene/scene-data"
#include "bsdf/microfacet"

// A narrower GGX lobe would need a more precise half vector than floats give.
const float MIN_ALPHA = 1e-3;

// A thin surface is a sheet with no interior: what it transmits enters no medium and is not refracted.
bool isThin(Material m) {
    return HAS_THIN_SURFACES == 1 && m.thin;
}

// Whether the surface is that of solid glass.
bool refracts(Material m) {
    return m.transmission > 0.0 && !isThin(m);
}

vec2 ggxAlpha(Material m) {
    float aspect = sqrt(1.0 - 0.9 * m.anisotropic);
    return max(m.roughness * m.roughness * vec2(1.0 / aspect, aspect), MIN_ALPHA);
}

// Two refractions blur a ray less than a reflection does, by Burley's fit (2015).
vec2 thinTransmissionAlpha(Material m) {
    m.roughness = clamp((0.65 * m.eta - 0.35) * m.roughness, 0.0, 1.0);
    return ggxAlpha(m);
}

float clearcoatAlpha(Material m) {
    return mix(0.1, 0.001, m.clearcoatGloss);
}

// The relative index for refraction. It is kept away from 1, where refraction has no half vector.
float refractingEta(Material m) {
    return abs(m.eta - 1.0) < 0.002 ? 1.002 : m.eta;
}

// Light crosses a solid's surface twice, so each crossing takes the square root of its colour.
vec3 specularTransmissionColor(Material m) {
    return isThin(m) ? m.color : sqrt(m.color);
}

// Where a smooth surface transmits a ray. The normal faces the ray.
vec3 transmittedDirection(Material m, vec3 direction, vec3 normal) {
    return isThin(m) ? direction : refract(direction, normal, 1.0 / refractingEta(m));
}

// The share of the light that the diffuse lobe transmits rather than reflects.
float diffuseTransmissionOf(Material m) {
    return isThin(m) ? m.diffuseTransmission : 0.0;
}

vec3 diffuseAlbedo(Material m) {
    return m.color * (1.0 - m.metallic) * (1.0 - m.transmission) * (1.0 - diffuseTransmissionOf(m));
}

vec3 diffuseTransmittance(Material m) {
    vec3 color = m.diffuseTransmissionColor.r < 0.0 ? m.color : m.diffuseTransmissionColor;
    return color * (1.0 - m.metallic) * (1.0 - m.transmission) * diffuseTransmissionOf(m);
}

bool transmitsDiffusely(Material m) {
    return isThin(m) && diffuseTransmittance(m) != vec3(0.0);
}

// Fresnel's reflectance, with its value at normal incidence scaled and tinted. It still rises to 1 at grazing angles.
vec3 adjustedReflectance(Material m, float reflectance, float eta) {
    // These weights are those of brdfs/disney.brdf.
    float brightness = dot(m.color, vec3(0.3, 0.6, 0.1));
    vec3 tint = mix(vec3(1.0), brightness > 0.0 ? m.color / brightness : vec3(1.0), m.specularTint);
    float F0 = (eta - 1.0) * (eta - 1.0) / ((eta + 1.0) * (eta + 1.0));
    return mix(min(2.0 * m.specular * F0 * tint, 1.0), vec3(1.0), max(reflectance - F0, 0.0) / (1.0 - F0));
}

// A microfacet's Fresnel reflectance in rgb, and its transmittance in alpha.
vec4 microfacetFresnel(Material m, float cosTheta) {
    float eta = refracts(m) ? refractingEta(m) : m.eta;
    float Ft = fresnelTransmittance(clamp(cosTheta, 0.0, 1.0), eta);
    vec3 dielectric = vec3(1.0 - Ft);
#if HAS_SPECULAR_CONTROLS
    dielectric = adjustedReflectance(m, 1.0 - Ft, eta);
    // Taking the largest channel keeps a tinted reflection from adding light.
    Ft = Ft > 0.0 ? max(1.0 - max(max(dielectric.r, dielectric.g), dielectric.b), 0.0) : 0.0;
#endif
    vec3 reflectance = mix(dielectric, mix(m.color, vec3(1.0), schlickWeight(cosTheta)), m.metallic);
    return vec4(reflectance, (1.0 - m.metallic) * m.transmission * Ft);
}

float reflectionProbability(vec4 fresnel) {
    return fresnel.a > 0.0 ? luminance(fresnel.rgb) / (luminance(fresnel.rgb) + fresnel.a) : 1.0;
}

// The two sides of a thin surface differ in roughness, so a side is picked before a microfacet, by a typical Fresnel
// term. The clamp leaves some samples to the microfacets that are not typical.
float thinReflectionProbability(Material m, vec3 wo) {
    if (m.transmission == 0.0 || m.metallic == 1.0) return 1.0;
    return clamp(reflectionProbability(microfacetFresnel(m, mix(wo.z, 1.0, 0.5 * m.roughness))), 0.02, 0.98);
}

// The weights with which the diffuse lobe's reflection and its transmission are sampled.
vec2 diffuseWeights(Material m) {
    float reflected = luminance(m.color) * (1.0 - diffuseTransmissionOf(m)) + 0.1 * m.sheen;
    return vec2((1.0 - m.metallic) * (1.0 - m.transmission) * reflected,
        isThin(m) ? luminance(diffuseTransmittance(m)) : 0.0);
}

float diffuseTransmissionProbability(Material m) {
    vec2 weights = diffuseWeights(m);
    return weights.y > 0.0 ? weights.y / (weights.x + weights.y) : 0.0;
}

// The solid-angle pdf of `wi`, once the diffuse lobe has been picked.
float diffusePdf(Material m, vec3 wi) {
    float probability = diffuseTransmissionProbability(m);
    return (wi.z > 0.0 ? 1.0 - probability : probability) * abs(wi.z) / PI;
}

// The probabilities of sampling the diffuse, the specular and the clearcoat lobe.
// They depend on `wo` alone, so sampling and evaluation agree.
vec3 lobeProbabilities(Material m, vec3 wo) {
    vec4 fresnel = microfacetFresnel(m, wo.z);
    float diffuse = diffuseWeights(m).x + diffuseWeights(m).y;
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
    vec3 diffuse = m.color * (1.0 - diffuseTransmissionOf(m)) * mix(Fd.x * Fd.y, ss, m.subsurface) / PI;
    return (1.0 - m.metallic) * (1.0 - m.transmission) * (diffuse + sheen) * wi.z;
}

vec4 evaluateDisney(Material m, vec3 wo, vec3 wi) {
    bool reflects = wi.z > 0.0;
    // A thin surface transmits the mirror image of a reflection.
    bool passesSheet = isThin(m) && !reflects;
    if (passesSheet) wi.z = -wi.z;
    float eta = reflects || passesSheet ? 1.0 : refractingEta(m);
    vec3 halfVector = wo + eta * wi;
    vec3 h = normalize(halfVector.z < 0.0 ? -halfVector : halfVector);
    float woDotH = dot(wo, h), wiDotH = dot(wi, h);
    // Rejects back-facing microfacets. The negated form also rejects the NaN of a half vector of length 0.
    if (!(woDotH > 0.0 && wiDotH * wi.z > 0.0)) return vec4(0.0);

    vec2 alpha = passesSheet ? thinTransmissionAlpha(m) : ggxAlpha(m);
    vec3 probabilities = lobeProbabilities(m, wo);
    vec4 fresnel = microfacetFresnel(m, woDotH);
    // The pdf of visible normals, times the Jacobian from h to wi (Walter et al. 2007), which serves both sides.
    float pdf = smithG1OverCos(wo, alpha) * woDotH * ggx(h, alpha)
        * eta * eta * abs(wiDotH) / dot(halfVector, halfVector);
    float G1 = smithG1OverCos(wi, alpha) * abs(wi.z);
    float reflectedShare = isThin(m) ? thinReflectionProbability(m, wo) : reflectionProbability(fresnel);
    if (!reflects) {
        float probability = probabilities.y * (1.0 - reflectedShare);
        vec4 specular = pdf * vec4(specularTransmissionColor(m) * fresnel.a * G1, probability);
        if (!passesSheet) return specular;
        return specular + vec4(diffuseTransmittance(m) * wi.z / PI, probabilities.x * diffusePdf(m, -wi));
    }

    float clearcoatD = gtr1(h, clearcoatAlpha(m));
    float clearcoatG = smithG1OverCos(wo, vec2(0.25)) * smithG1OverCos(wi, vec2(0.25)) * wi.z;
    float clearcoat = 0.25 * m.clearcoat * clearcoatD * mix(0.04, 1.0, schlickWeight(woDotH)) * clearcoatG / 4.0;
    vec3 value = diffuseLobe(m, wo, wi, woDotH) + pdf * G1 * fresnel.rgb + clearcoat;
    vec3 lobePdfs = vec3(diffusePdf(m, wi), pdf * reflectedShare, clearcoatD * h.z / (4.0 * woDotH));
    return vec4(value, dot(probabilities, lobePdfs));
}

// Samples `wi`: u.z picks the lobe, and u.w reflection or transmission. Returns 0 if `wi` lands on the wrong side.
vec3 sampleDisney(Material m, vec3 wo, vec4 u) {
    vec3 probabilities = lobeProbabilities(m, wo);
    if (u.z < probabilities.x) {
        return sampleCosineHemisphere(u.xy) * (isThin(m) && u.w < diffuseTransmissionProbability(m) ? -1.0 : 1.0);
    }
    bool isClearcoat = u.z < probabilities.x + probabilities.z;
    bool passesSheet = isThin(m) && !isClearcoat && u.w >= thinReflectionProbability(m, wo);
    vec2 alpha = passesSheet ? thinTransmissionAlpha(m) : ggxAlpha(m);
    vec3 h = isClearcoat ? sampleGtr1(clearcoatAlpha(m), u.xy) : sampleGgxVndf(wo, alpha, u.xy);
    bool reflects = isClearcoat || isThin(m) || u.w < reflectionProbability(microfacetFresnel(m, dot(wo, h)));
    vec3 wi = reflects ? reflect(-wo, h) : refract(-wo, h, 1.0 / refractingEta(m));
    return (wi.z > 0.0) == reflects ? vec3(wi.xy, passesSheet ? -wi.z : wi.z) : vec3(0.0);
}
