// Samples and evaluates the scene's lights. Quad lights come first, then distant lights, and then the environment.
#include "lighting/environment-sampling"
#include "mesh/bvh"
#include "scene/scene-data"

uniform int quadLightCount, lightCount;
uniform vec3 backgroundColor;

// Stands for the pdf of a light with no size, which no other ray can find.
const float DELTA_PDF = 1e15;

struct LightSample {
    vec3 direction;
    float distance;
    // Radiance over pdf.
    vec3 weight;
    float pdf;
};

float quadLightPdf(int light, vec3 direction, float dist) {
    return dist * dist / -dot(direction, cross(lightEdgeU(light), lightEdgeV(light)));
}

// A cone's radiance, over the irradiance that it gives a surface that faces it. Its size is the versine of its radius.
float coneRadiance(float versine) {
    return 1.0 / (PI * versine * (2.0 - versine));
}

bool isInCone(vec3 direction, vec4 cone) {
    vec3 offset = direction - cone.xyz;
    return 0.5 * dot(offset, offset) < cone.w;
}

// Veach's power heuristic, in a form that no pdf overflows.
float powerHeuristic(float pdf, float otherPdf) {
    float ratio = otherPdf / pdf;
    return 1.0 / (1.0 + ratio * ratio);
}

// The directional lights that a ray finds, of those no smaller than `minVersine`.
// `pdf` is the ray's own, or 0 where no MIS applies. `selectionPmf` is the probability of sampling each light.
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

// Uniform in a cone, which is given by its axis and the versine of its radius.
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

// With u.xy at (0.5, 0.5) a square gives its centre, and with u.z at 0 a directional light its axis.
LightSample sampleLight(int light, vec3 from, vec4 u) {
#if HAS_ENVIRONMENT
    if (light == lightCount) return sampleEnvironment(u);
#endif
    vec3 emission = lightEmission(light);
    vec4 placement = lightPlacement(light);
    if (light < quadLightCount) {
        vec3 offset = placement.xyz + (u.x - 0.5) * lightEdgeU(light) + (u.y - 0.5) * lightEdgeV(light) - from;
        float dist = length(offset), pdf = quadLightPdf(light, offset / dist, dist);
        // The shadow ray must stop short of the light itself.
        return LightSample(offset / dist, 0.9999 * dist - placement.w, pdf > 0.0 ? emission / pdf : vec3(0.0), pdf);
    }
    float conePdf = 1.0 / max(2.0 * PI * placement.w, 1.0 / DELTA_PDF);
    return LightSample(sampleCone(placement, u.zy), T_INF, emission * 2.0 / (2.0 - placement.w), conePdf);
}

vec3 evalEnvironment(vec3 direction) {
#if HAS_ENVIRONMENT
    return lookUpLatLong(radianceMap, direction);
#else
    return backgroundColor;
#endif
}

// What the camera sees where there is nothing.
vec3 evalBackground(vec3 direction) {
#if HAS_ENVIRONMENT
    return lookUpBackground(direction);
#else
    return showsBackground ? backgroundColor : vec3(0.0);
#endif
}
