// Any material that is not perfectly smooth, under any of the three ways to sample it.
#include "bsdf/disney"
#include "layout/strategy"

uniform int strategy;

// The chance that a direction that ignores the BSDF is taken from below the surface.
float chanceBelow(Material m) {
    return m.kind == MATERIAL_DIFFUSE ? 1.0 : m.transmission > 0.0 ? 0.5 : 0.0;
}

bool hasFacets(Material m) {
    return m.kind == MATERIAL_DISNEY || m.kind == MATERIAL_ROUGH;
}

// f · |cos θi|, and the density with which sampleBsdf gives `wi`.
vec4 evaluateBsdf(Material m, vec3 wo, vec3 wi) {
    float side = wi.z > 0.0 ? 1.0 - chanceBelow(m) : chanceBelow(m), cosine = side * abs(wi.z) / PI;
    vec4 value = vec4(m.color * cosine, cosine);
#if HAS_FACETS
    if (hasFacets(m)) value = evaluateDisney(m, wo, wi);
#endif
    return vec4(value.rgb, strategy == STRATEGY_BSDF ? value.a : strategy == STRATEGY_COSINE ? cosine : side / (2.0 * PI));
}

vec3 sampleBsdf(Material m, vec3 wo, vec4 u) {
#if HAS_FACETS
    if (strategy == STRATEGY_BSDF && hasFacets(m)) return sampleDisney(m, wo, u);
#endif
    vec3 wi = strategy == STRATEGY_UNIFORM ? vec3(sqrt(u.x * (2.0 - u.x)) * onCircle(2.0 * PI * u.y), 1.0 - u.x) : sampleCosine(u.xy);
    return u.z < chanceBelow(m) ? -wi : wi;
}
