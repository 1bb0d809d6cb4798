// Evaluates and samples any non-specular BSDF, by the chosen strategy: BSDF, cosine-weighted or uniform sampling.
// Directions are in the shading frame, with `wo` in the upper hemisphere.
#include "bsdf/disney"
#include "layout/strategy"

uniform int strategy;

// The probability that cosine-weighted or uniform sampling picks the lower hemisphere, for transmission.
float lowerHemisphereProbability(Material m) {
    return m.kind == MATERIAL_DIFFUSE ? 1.0 : m.transmission > 0.0 || transmitsDiffusely(m) ? 0.5 : 0.0;
}

bool hasMicrofacets(Material m) {
    return m.kind == MATERIAL_DISNEY || m.kind == MATERIAL_ROUGH;
}

// Returns f · |cos θi| in rgb, and in alpha the solid-angle pdf with which sampleBsdf gives `wi`.
vec4 evaluateBsdf(Material m, vec3 wo, vec3 wi) {
    float hemisphereProbability = wi.z > 0.0 ? 1.0 - lowerHemisphereProbability(m) : lowerHemisphereProbability(m);
    float cosinePdf = hemisphereProbability * abs(wi.z) / PI;
    vec4 value = vec4(m.color * cosinePdf, cosinePdf);
#if HAS_MICROFACETS
    if (hasMicrofacets(m)) value = evaluateDisney(m, wo, wi);
#endif
    float pdf = strategy == STRATEGY_BSDF ? value.a
        : strategy == STRATEGY_COSINE ? cosinePdf
        : hemisphereProbability / (2.0 * PI);
    return vec4(value.rgb, pdf);
}

vec3 sampleBsdf(Material m, vec3 wo, vec4 u) {
#if HAS_MICROFACETS
    if (strategy == STRATEGY_BSDF && hasMicrofacets(m)) return sampleDisney(m, wo, u);
#endif
    vec3 uniformWi = vec3(sqrt(u.x * (2.0 - u.x)) * onCircle(2.0 * PI * u.y), 1.0 - u.x);
    vec3 wi = strategy == STRATEGY_UNIFORM ? uniformWi : sampleCosineHemisphere(u.xy);
    return u.z < lowerHemisphereProbability(m) ? -wi : wi;
}
