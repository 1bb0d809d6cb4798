// Direct light, with one shadow ray for each source. A draw takes only a few sources, and adds them to those before.
#include "common/finite"
#include "hybrid/shading"
#include "transport/sampling"

uniform int firstSource, endSource;
uniform uint seed;
uniform int sampleIndex;
uniform float eta, meanTransmittance;

vec4 evenNumbers(int purpose) {
    return evenSequence(randomBits(uvec4(gl_FragCoord.xy, purpose, seed)), sampleIndex);
}

// For a later bounce, which would else step in time with the first.
vec4 freeNumbers(int purpose) {
    return vec4(randomBits(uvec4(gl_FragCoord.xy, purpose + (sampleIndex + 1 << 16), seed)) >> 8) * exp2(-24.0);
}

// The sky is sampled by the cosine, and an environment half of the time by its brightness.
float ambientDensity(vec3 direction, vec3 normal) {
    float density = max(dot(direction, normal), 0.0) / PI;
#if HAS_SKY
    density = 0.5 * (density + skyDensity(direction));
#endif
    return density;
}

// Where effects are sampled, the sky is the source after the last light.
LightSample sampleSource(int source, vec3 from, vec3 normal, vec4 u) {
#if SAMPLED
    if (source < lightCount) return sampleLight(source, from, u);
    vec3 direction = frameAround(normal) * sampleCosine(u.xy);
#if HAS_SKY
    if (u.z < 0.5) direction = sampleSky(vec4(u.xy, freeNumbers(-1).x, u.w)).direction;
#endif
    float density = max(ambientDensity(direction, normal), 1e-9);
    return LightSample(direction, T_INF, skyAlong(direction) / density, density);
#else
    LightSample light = sampleLight(source, from, vec4(0.5, 0.5, 0.0, 0.0));
    if (source >= squareCount) light.weight = lightEmission(source);
    return light;
#endif
}

// A highlight that no ray will find is made as wide as its light looks.
Material widened(Material m, float lightDensity) {
    float spread = clamp(0.5 * inversesqrt(PI * abs(lightDensity)), 0.01, 0.3);
    m.roughness = sqrt(min(length(vec2(m.roughness * m.roughness, spread)), 1.0));
    m.clearcoatGloss = min(m.clearcoatGloss, max(1.0 - 10.0 * spread, 0.0));
    return m;
}

struct Lit {
    vec3 reflected;
    // The irradiance that passes the boundary of a filled object.
    vec3 entering;
    // The irradiance that arrives, and that would with no shadows, as luminance.
    vec2 arriving;
};

Lit directLight(Surface surface, vec3 wo, bool isReflected, bool isWanted) {
    Material m = shadedMaterial(surface, wo, isReflected);
    mat3 frame = shadingFrame(surface, wo);
    vec3 origin = leaving(surface, wo);
    // Unless it is sampled, the sky casts no shadow.
    vec3 ambient = SAMPLED == 0 && firstSource == 0 && isWanted ? ambientAt(frame[2]) : vec3(0.0);
    Lit lit = Lit(diffuseColor(m) * ambient, PI * meanTransmittance * ambient, vec2(0.0));
    for (int source = firstSource; source < endSource && isWanted; source++) {
        LightSample light = sampleSource(source, surface.position, frame[2], isReflected ? freeNumbers(source) : evenNumbers(source + 1));
        vec3 wi = light.direction * frame;
        bool faces = wi.z > 0.0 && dot(light.direction, surface.face) * dot(wo, surface.face) > 0.0 && light.weight != vec3(0.0);
        bool reaches = traceWorld(origin, light.direction, faces ? light.distance : -1.0, true).object < 0 && faces;
        lit.arriving += luminance(light.weight) * wi.z * vec2(reaches, faces);
        if (!reaches) continue;

        bool hasRival = SAMPLED == 1 && !isReflected;
        Material lighted = m;
        if (!hasRival) lighted = widened(m, light.density);
        Lobes lobes = lobesOf(lighted, wo * frame, wi);
        float glossyShare = hasRival ? shareOf(light.density, lobes.glossy.a)
            : isReflected ? float(source < lightCount)
            : source < squareCount ? 1.0 - mirrorShare(m) : 1.0;
        lit.reflected += finiteSample(light.weight * (lobes.diffuse + glossyShare * lobes.glossy.rgb));
        lit.entering += light.weight * wi.z * fresnelTransmittance(min(wi.z, 1.0), eta);
    }
    return lit;
}
