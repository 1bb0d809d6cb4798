// Direct lighting by next-event estimation, with one shadow ray for each light.
// A draw call handles one batch of lights, and adds it to the previous batches.
#include "common/finite"
#include "hybrid/shading"
#include "transport/sampling"

uniform int firstLight, endLight;
uniform uint seed;
uniform int sampleIndex;

vec4 lowDiscrepancy4(int stream) {
    return r4Sequence(randomBits(uvec4(gl_FragCoord.xy, stream, seed)), sampleIndex);
}

// Random numbers for the second bounce, which would be correlated with the first if it used the same sequence.
vec4 independentRandom4(int stream) {
    return vec4(randomBits(uvec4(gl_FragCoord.xy, stream + (sampleIndex + 1 << 16), seed)) >> 8) * exp2(-24.0);
}

vec4 lightRandom4(int lightIndex, bool isReflected) {
    return isReflected ? independentRandom4(lightIndex) : lowDiscrepancy4(lightIndex + 1);
}

// The solid-angle pdf of sampling the environment: cosine-weighted, in an equal mixture with the map's pdf if any.
float ambientPdf(vec3 direction, vec3 normal) {
    float pdf = max(dot(direction, normal), 0.0) / PI;
#if HAS_ENVIRONMENT
    pdf = 0.5 * (pdf + environmentPdf(direction));
#endif
    return pdf;
}

// Samples a light, or for hard shadows takes its centre. With stochastic effects, `lightCount` indexes the environment.
LightSample sampleLightOrEnvironment(int lightIndex, vec3 from, vec3 normal, vec4 u) {
#if STOCHASTIC_EFFECTS
    if (lightIndex < lightCount) return sampleLight(lightIndex, from, u);
    vec3 direction = orthonormalBasis(normal) * sampleCosineHemisphere(u.xy);
#if HAS_ENVIRONMENT
    if (u.z < 0.5) direction = sampleEnvironment(vec4(u.xy, independentRandom4(-1).x, u.w)).direction;
#endif
    float pdf = max(ambientPdf(direction, normal), 1e-9);
    return LightSample(direction, T_INF, evalEnvironment(direction) / pdf, pdf);
#else
    if (HAS_QUADS == 1 && lightIndex < quadLightCount) return sampleQuadLight(lightIndex, from, vec2(0.5));
    vec4 cone = lightPlacement(lightIndex);
    return LightSample(cone.xyz, T_INF, lightEmission(lightIndex), conePdf(cone));
#endif
}

// Widens a lobe to the light's apparent size, for a highlight that no reflection ray will sample.
Material regularizeRoughness(Material m, float lightPdf) {
    float lightAlpha = clamp(0.5 * inversesqrt(PI * abs(lightPdf)), 0.01, 0.3);
    m.roughness = sqrt(min(length(vec2(m.roughness * m.roughness, lightAlpha)), 1.0));
    m.clearcoatGloss = min(m.clearcoatGloss, max(1.0 - 10.0 * lightAlpha, 0.0));
    return m;
}

// A light that the surface does not face counts as occluded, and its negative tMax skips the traversal.
bool isUnoccluded(vec3 origin, int lightIndex, LightSample light, bool facesLight) {
    // The environment lies on both sides of a floor, so every object may hide it.
    bool isEnvironment = STOCHASTIC_EFFECTS == 1 && lightIndex == lightCount;
    int first = isEnvironment ? 0 : tlasNodeCount, end = tlasNodeCount + (isEnvironment ? 0 : casterNodeCount);
    float tMax = facesLight ? light.distance : -1.0;
    return intersectTlas(first, end, origin, light.direction, tMax, true).object < 0 && facesLight;
}

// The light that a thin surface transmits diffusely towards `wo`. Its specular transmission is left to reflection rays.
vec3 lightFromBehind(Surface surface, Material m, vec3 wo, bool isReflected, bool isActive) {
    vec3 normal = -shadingFrame(surface, wo)[2];
    vec3 origin = offsetRayOrigin(surface, -wo);
    vec3 irradiance = STOCHASTIC_EFFECTS == 0 && firstLight == 0 && isActive ? PI * ambientRadiance(normal) : vec3(0.0);
    for (int lightIndex = firstLight; lightIndex < endLight && isActive; lightIndex++) {
        vec4 u = lightRandom4(lightIndex, isReflected);
        LightSample light = sampleLightOrEnvironment(lightIndex, surface.position, normal, u);
        float cosTheta = dot(light.direction, normal);
        bool isBehind = dot(light.direction, surface.geometricNormal) * dot(wo, surface.geometricNormal) < 0.0;
        bool facesLight = cosTheta > 0.0 && isBehind && light.weight != vec3(0.0);
        if (isUnoccluded(origin, lightIndex, light, facesLight)) irradiance += finiteSample(light.weight * cosTheta);
    }
    return diffuseTransmittance(m) * irradiance / PI;
}

// The normal by which light enters, and about which the environment is sampled. A normal map does not bend it on a
// translucent object; see g-buffer.frag.
vec3 entryNormalOf(Surface surface, vec3 wo) {
    bool isUnderCoat = HAS_COAT_NORMALS == 1 && isTranslucent(surface.material.kind);
    return isUnderCoat ? faceforward(surface.geometricNormal, -wo, surface.geometricNormal) : shadingFrame(surface, wo)[2];
}

struct DirectLighting {
    vec3 reflected;
    // The irradiance that is transmitted through the boundary of a translucent object.
    vec3 transmitted;
    // The luminance of the incident irradiance: x with shadows, and y without.
    vec2 incident;
};

DirectLighting directLight(Surface surface, vec3 wo, bool isReflected, bool isActive) {
    Material m = shadedMaterial(surface, wo, isReflected);
    mat3 frame = shadingFrame(surface, wo);
    vec3 origin = offsetRayOrigin(surface, wo);
    // Without stochastic effects the environment is an ambient term, and casts no shadow.
    vec3 ambient = STOCHASTIC_EFFECTS == 0 && firstLight == 0 && isActive ? ambientRadiance(frame[2]) : vec3(0.0);
    float meanTransmittance = materialMeanTransmittance(max(surface.materialIndex, 0));
    DirectLighting lighting = DirectLighting(diffuseAlbedo(m) * ambient, PI * meanTransmittance * ambient, vec2(0.0));
    vec3 entryNormal = entryNormalOf(surface, wo);
#if HAS_COAT_NORMALS
    if (ambient != vec3(0.0)) lighting.transmitted = PI * meanTransmittance * ambientRadiance(entryNormal);
#endif
    for (int lightIndex = firstLight; lightIndex < endLight && isActive; lightIndex++) {
        vec4 u = lightRandom4(lightIndex, isReflected);
        LightSample light = sampleLightOrEnvironment(lightIndex, surface.position, entryNormal, u);
        vec3 wi = light.direction * frame;
        bool isSameSide = dot(light.direction, surface.geometricNormal) * dot(wo, surface.geometricNormal) > 0.0;
        float cosEntry = HAS_COAT_NORMALS == 1 ? max(dot(light.direction, entryNormal), 0.0) : wi.z;
        bool facesLight = max(wi.z, cosEntry) > 0.0 && isSameSide && light.weight != vec3(0.0);
        bool isVisible = isUnoccluded(origin, lightIndex, light, facesLight);
        lighting.incident += luminance(light.weight) * cosEntry * vec2(isVisible, facesLight);
        if (!isVisible) continue;

        bool usesMis = STOCHASTIC_EFFECTS == 1 && !isReflected;
        Material regularized = m;
        if (!usesMis) regularized = regularizeRoughness(m, light.pdf);
        BsdfLobes lobes = evaluateLobes(regularized, wo * frame, wi);
        float misWeight = usesMis ? powerHeuristic(light.pdf, lobes.glossy.a)
            : isReflected ? float(lightIndex < lightCount)
            : lightIndex < quadLightCount ? 1.0 - mirrorWeight(m) : 1.0;
        if (wi.z > 0.0) lighting.reflected += finiteSample(light.weight * (lobes.diffuse + misWeight * lobes.glossy.rgb));
        lighting.transmitted += light.weight * cosEntry * fresnelTransmittance(min(cosEntry, 1.0), surface.material.eta);
    }
#if HAS_THIN_SURFACES
    lighting.reflected += lightFromBehind(surface, m, wo, isReflected, isActive && transmitsDiffusely(m));
#endif
    return lighting;
}
