// Samples and evaluates the scene's lights. Quad lights come first, then distant lights, and then the environment.
#include "lighting/environment-sampling"
#include "mesh/bvh"
#include "scene/scene-data"

uniform int quadLightCount, lightCount;
uniform vec3 backgroundColor;

// A finite stand-in for the pdf of a delta light, which BSDF sampling cannot hit. It makes the light's MIS weight 1.
const float DELTA_PDF = 1e15;

// A light's placement ends in a ray offset for a quad, and in 1 - cos(angular radius) for a distant light.
float quadRayOffset(vec4 placement) {
    return placement.w;
}

float coneVersine(vec4 placement) {
    return placement.w;
}

struct LightSample {
    vec3 direction;
    float distance;
    // The incident radiance divided by the pdf, which is per solid angle.
    vec3 weight;
    float pdf;
};

// The solid-angle pdf of uniform area sampling: distance² / (area · cos θ). It is negative behind the light.
float quadLightPdf(int light, vec3 direction, float dist) {
    return dist * dist / -dot(direction, cross(lightEdgeU(light), lightEdgeV(light)));
}

// A distant light's radiance per unit of irradiance at normal incidence. `versine` is 1 − cos of its angular radius.
float coneRadiance(float versine) {
    return 1.0 / (PI * versine * (2.0 - versine));
}

// Half the squared chord equals 1 − cos θ, and stays precise for a tiny cone.
bool isInCone(vec3 direction, vec4 cone) {
    vec3 offset = direction - cone.xyz;
    return 0.5 * dot(offset, offset) < cone.w;
}

// The MIS weight by Veach's power heuristic (β = 2). Squaring the ratio instead of each pdf avoids overflow.
float powerHeuristic(float pdf, float otherPdf) {
    float ratio = otherPdf / pdf;
    return 1.0 / (1.0 + ratio * ratio);
}

// The MIS-weighted radiance along an escaping ray from the distant lights no smaller than `minVersine`.
// `pdf` is the ray's solid-angle pdf, or 0 where no MIS applies. `selectionPmf` is the probability of picking a light.
vec3 evalDistantLights(vec3 direction, float pdf, float selectionPmf, float minVersine) {
    vec3 sum = vec3(0.0);
    for (int light = quadLightCount; light < lightCount; light++) {
        vec4 cone = lightPlacement(light);
        if (cone.w >= minVersine && isInCone(direction, cone)) {
            float misWeight = pdf > 0.0 ? powerHeuristic(pdf, selectionPmf / (2.0 * PI * cone.w)) : 1.0;
            sum += lightEmission(light) * coneRadiance(cone.w) * misWeight;
        }
    }
    return sum;
}

// Samples a cone uniformly. cone.xyz is its axis, and cone.w the versine of its angular radius.
vec3 sampleCone(vec4 cone, vec2 u) {
    float versine = u.x * cone.w;
    return orthonormalBasis(cone.xyz) * vec3(sqrt(versine * (2.0 - versine)) * onCircle(2.0 * PI * u.y), 1.0 - versine);
}

LightSample sampleEnvironment(vec4 u) {
    vec4 directionAndPdf = sampleEnvironmentDirection(u);
    return LightSample(
        directionAndPdf.xyz, T_INF,
        lookUpLatLong(radianceMap, directionAndPdf.xyz) / directionAndPdf.w, directionAndPdf.w);
}

// With `u` at (0.5, 0.5) this gives the light's centre.
LightSample sampleQuadLight(int light, vec3 from, vec2 u) {
    vec4 placement = lightPlacement(light);
    vec3 offset = placement.xyz + (u.x - 0.5) * lightEdgeU(light) + (u.y - 0.5) * lightEdgeV(light) - from;
    float dist = length(offset), pdf = quadLightPdf(light, offset / dist, dist);
    // The shadow ray must stop short of the light itself.
    float tMax = 0.9999 * dist - quadRayOffset(placement);
    return LightSample(offset / dist, tMax, pdf > 0.0 ? lightEmission(light) / pdf : vec3(0.0), pdf);
}

float conePdf(vec4 cone) {
    return 1.0 / max(2.0 * PI * coneVersine(cone), 1.0 / DELTA_PDF);
}

// Samples a light for next-event estimation. The index `lightCount` is the environment.
LightSample sampleLight(int light, vec3 from, vec4 u) {
#if HAS_ENVIRONMENT
    if (light == lightCount) return sampleEnvironment(u);
#endif
    // Read before the branch, these lookups also serve the quad's.
    vec3 emission = lightEmission(light);
    vec4 placement = lightPlacement(light);
    if (light < quadLightCount) return sampleQuadLight(light, from, u.xy);
    vec3 weight = emission * 2.0 / (2.0 - coneVersine(placement));
    return LightSample(sampleCone(placement, u.zy), T_INF, weight, conePdf(placement));
}

vec3 evalEnvironment(vec3 direction) {
#if HAS_ENVIRONMENT
    return lookUpLatLong(radianceMap, direction);
#else
    return backgroundColor;
#endif
}

// The radiance of a camera ray that hits nothing.
vec3 evalBackground(vec3 direction) {
#if HAS_ENVIRONMENT
    return lookUpBackground(direction);
#else
    return showsBackground ? backgroundColor : vec3(0.0);
#endif
}
