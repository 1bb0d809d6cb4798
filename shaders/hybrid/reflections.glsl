// Traces one reflection ray from a pixel's surface. Its hit gets direct lighting, and reflects only the environment.
#include "hybrid/direct-lighting"

// The most glass surfaces that a ray passes. Glass would be black if the ray ended on it.
const int MAX_CROSSINGS = 6 * HAS_GLASS;

struct Ray {
    vec3 origin, direction, throughput;
    // The solid-angle pdf of the direction, or 0 if next-event estimation could not have sampled it.
    float pdf;
    // The weight of a quad light that the ray hits; see mirrorWeight.
    float quadLightWeight;
    // The radiance that was looked up in the prefiltered environment instead of being traced.
    vec3 untracedRadiance;
};

// A deterministic specular bounce. On glass the ray follows the stronger of reflection and refraction.
void bounceSpecular(inout Ray ray, Surface surface, Material m) {
    vec3 normal = shadingFrame(surface, -ray.direction)[2];
    vec3 mirrored = reflect(ray.direction, normal);
    float cosTheta = -dot(ray.direction, normal);
    vec3 reflectedWeight = specularAlbedo(m, cosTheta),
        transmittedWeight = microfacetFresnel(m, cosTheta).a * specularTransmissionColor(m);
    bool transmits = luminance(transmittedWeight) > luminance(reflectedWeight);
    if (transmits && (isThin(m) || dot(ray.direction, surface.geometricNormal) < 0.0)) {
        ray.untracedRadiance += ray.throughput * reflectedWeight * evalPrefilteredEnvironment(mirrored, m.roughness);
    }
    ray.direction = normalize(transmits ? transmittedDirection(m, ray.direction, normal) : mirrored);
    ray.origin = offsetRayOrigin(surface, ray.direction);
    ray.throughput *= transmits ? transmittedWeight : reflectedWeight;
    ray.pdf = 0.0;
    ray.quadLightWeight = transmits ? 1.0 : mirrorWeight(m);
}

Ray generateReflectionRay(Surface surface, vec3 wo) {
    Material m = shadedMaterial(surface, wo, false);
    Ray ray = Ray(eye, -wo, vec3(m.kind == MATERIAL_DISNEY && surface.light < 0), 0.0, 1.0, vec3(0.0));
#if STOCHASTIC_EFFECTS
    mat3 frame = shadingFrame(surface, wo);
    vec3 wi = sampleGlossy(m, wo * frame, lowDiscrepancy4(0));
    vec4 glossy = evaluateLobes(m, wo * frame, wi).glossy;
    ray.direction = wi == vec3(0.0) ? wo : normalize(frame * wi);
    ray.origin = offsetRayOrigin(surface, ray.direction);
    bool isConsistent = wi.z * dot(ray.direction, surface.geometricNormal) * dot(wo, surface.geometricNormal) > 0.0;
    bool isValid = glossy.a > 0.0 && isConsistent;
    if (isValid) ray.untracedRadiance += ray.throughput * nonFiniteMark(glossy.rgb / glossy.a);
    ray.throughput *= isValid ? finiteOrZero(glossy.rgb / glossy.a) : vec3(0.0);
    ray.pdf = wi.z > 0.0 ? glossy.a : 0.0;
#else
    bounceSpecular(ray, surface, m);
    // Roughness blends the traced ray with the prefiltered environment, as in Kim's method (docs/real-time.md).
    ray.untracedRadiance += m.roughness * ray.throughput * evalPrefilteredEnvironment(ray.direction, m.roughness);
    ray.throughput *= 1.0 - m.roughness;
#endif
    return ray;
}

float misWeightOfRay(Ray ray, float lightPdf) {
    return ray.pdf > 0.0 ? powerHeuristic(ray.pdf, lightPdf) : 1.0;
}

vec3 evalInfiniteLights(Ray ray, vec3 normal) {
#if STOCHASTIC_EFFECTS
    vec3 environment = evalEnvironment(ray.direction) * misWeightOfRay(ray, ambientPdf(ray.direction, normal));
    return environment + evalDistantLights(ray.direction, ray.pdf, 1.0, 0.0);
#else
    return evalEnvironment(ray.direction);
#endif
}

// The radiance that is reflected towards `wo`. A later batch of lights gives only the light of that batch.
vec3 tracedReflection(Surface surface, vec3 wo) {
    vec3 firstNormal = entryNormalOf(surface, wo);
    Ray ray = generateReflectionRay(surface, wo);

    Hit hit;
    Material m;
    bool isGlass;
    for (int i = 0;; i++) {
        hit = intersectScene(ray.origin, ray.direction, ray.throughput == vec3(0.0) ? -1.0 : T_INF, false);
        surface = surfaceAt(Hit(max(hit.object, 0), hit.at), ray.origin, ray.direction);
        m = shadedMaterial(surface, -ray.direction, true);
        isGlass = hit.object >= 0 && surface.light < 0 && m.transmission * (1.0 - m.metallic) > 0.5;
        bool isSolidGlass = isGlass && refracts(m) && objectHasInterior(hit.object);
        if (isSolidGlass && dot(ray.direction, surface.geometricNormal) > 0.0) {
            ray.throughput *= exp(-materialSigmaA(surface.materialIndex) * hit.at.distance);
        }
        if (!isGlass || i >= MAX_CROSSINGS) break;
        bounceSpecular(ray, surface, m);
    }

    bool isLit = hit.object >= 0 && surface.light < 0;
    vec3 radiance = directLight(surface, -ray.direction, true, isLit && !isGlass).reflected;
    if (firstLight > 0) return finiteSample(ray.throughput * radiance);
    vec3 normal = shadingFrame(surface, -ray.direction)[2];
    if (hit.object < 0) {
        radiance = evalInfiniteLights(ray, firstNormal);
    } else if (isLit) {
        vec3 mirrored = evalPrefilteredEnvironment(reflect(ray.direction, normal), m.roughness);
        radiance += m.emission + specularAlbedo(m, -dot(ray.direction, normal)) * mirrored;
    } else if (HAS_QUADS == 1 && dot(ray.direction, surface.geometricNormal) > 0.0) {
        float misWeight = misWeightOfRay(ray, quadLightPdf(surface.light, ray.direction, hit.at.distance));
        radiance = ray.quadLightWeight * lightEmission(surface.light) * misWeight;
    }
    return finiteSample(ray.untracedRadiance + ray.throughput * radiance);
}
