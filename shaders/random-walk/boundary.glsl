// How a path crosses the boundary of a medium.
#include "bsdf/dielectric"
#include "random-walk/light-point"
#include "random-walk/medium"

// A walk plays Russian roulette below this throughput.
const float WALK_THRESHOLD = 0.5;
// Probe rays follow fewer internal reflections than this, so a path with as many has an MIS weight of 1.
const int MAX_REFLECTIONS = 3;
// Even in a highlight, at least this fraction of the paths refracts into the medium.
const float MIN_REFRACTION_PROBABILITY = 0.25;

uniform int maxDepth, rouletteDepth;
// If this is false, an object with an interior medium shows only the light that has scattered in it.
uniform bool showsSurface;

// Continues the path from a surface, and updates the medium stack if it crosses that surface.
void spawnRay(Surface surface, vec3 direction) {
    float cosTheta = dot(direction, surface.geometricNormal);
    bool crosses = cosTheta * dot(path.direction, surface.geometricNormal) > 0.0;
    if (crosses && surface.materialIndex >= 0 && surface.material.kind != MATERIAL_MODEL) {
        updateMediumStack(surface.materialIndex, cosTheta < 0.0);
#if HAS_MAPPED_WALK
        bool isMapped = surface.reflectance.r >= 0.0 || surface.meanFreePathScale < 1.0;
        // An inner piece of the same material is no interface, so the path keeps the medium that it has.
        bool entersAnew = cosTheta < 0.0 && path.outerMedium != path.medium;
        if (entersAnew && path.mappedMaterial == path.medium) path.mappedMaterial = -1;
        if (entersAnew && isMapped) takeMappedMedium(surface);
#endif
    }
    path.origin = offsetRayOrigin(surface, direction);
    path.direction = direction;
}

// The probability of sampling refraction: the Fresnel transmittance, but less where the reflection sees a bright light.
// Rarely sampled highlights would otherwise be most of the image's noise.
float refractionProbability(Dielectric boundary) {
    float probability = boundary.transmittance;
#if HAS_BOUNDARY_NEE
    if (showsSurface && path.medium < 0 && path.vertex <= SPECULAR_VERTEX) {
        float reflectionWeight = (1.0 - probability) * relativeRadiance(boundary.reflected);
        probability = min(probability,
            max(probability / max(probability + reflectionWeight, 1e-9), MIN_REFRACTION_PROBABILITY));
    }
#endif
    return probability;
}

// Samples specular reflection or refraction, and updates the throughput. Returns whether the path is transmitted.
bool sampleDielectric(Surface surface, Dielectric boundary, float u) {
    bool isHidden = !showsSurface && path.vertex == CAMERA_VERTEX;
    float probability = isHidden ? 1.0 : refractionProbability(boundary);
    bool transmits = u < probability;
    path.throughput *= transmits
        ? boundary.transmittance / probability
        : (1.0 - boundary.transmittance) / (1.0 - probability);
    if (transmits && path.vertex == HIDDEN_VERTEX) path.throughput = vec3(0.0);
    path.vertex = isHidden || path.vertex == HIDDEN_VERTEX ? HIDDEN_VERTEX : SPECULAR_VERTEX;
    if (!transmits || surface.material.kind != MATERIAL_MODEL) {
        spawnRay(surface, normalize(transmits ? boundary.refracted : boundary.reflected));
    }
    return transmits;
}

// Overlapping pieces of one material form one solid, so a surface between them is no interface.
bool isInternalInterface(Surface surface, bool isFront) {
    return path.medium >= 0 && path.medium == surface.materialIndex && (isFront || path.outerMedium == path.medium);
}

// Russian roulette with a small fixed kill probability too, since total internal reflection can trap a path for ever.
void rouletteAtBoundary(vec2 u) {
    path.throughput *= u.x < float(TRAP_KILL_PROBABILITY) ? 0.0 : 1.0 / (1.0 - float(TRAP_KILL_PROBABILITY));
    russianRoulette(WALK_THRESHOLD, u.y);
}

// Whether next-event estimation can connect through this surface: it bounds a medium, and has no medium outside it.
bool supportsBoundaryNee(Surface surface, bool isFront) {
    int kind = surface.material.kind;
    int outside = !isFront && path.medium == surface.materialIndex ? path.outerMedium : path.medium;
    bool isConnectable = kind == MATERIAL_SMOOTH || (kind == MATERIAL_ROUGH && !isFront);
    return HAS_BOUNDARY_NEE == 1 && surface.materialIndex >= 0 && outside < 0 && isConnectable;
}

// Takes the path through a smooth boundary of the medium, or back from it.
void crossBoundary(Surface surface, Dielectric boundary, bool isFront, bool supportsNee, vec4 u) {
    int previousVertex = path.vertex;
    bool transmits = sampleDielectric(surface, boundary, u.x);
    // A path outside that had no next-event estimation stays specular, so the lights that it hits count fully.
    bool keepsVertex = path.medium >= 0 || (supportsNee && transmits != isFront);
    if (keepsVertex && previousVertex == SCATTERED_VERTEX) path.vertex = SCATTERED_VERTEX;
    if (keepsVertex && (previousVertex == BSDF_VERTEX || previousVertex == CAUSTIC_VERTEX))
        path.vertex = CAUSTIC_VERTEX;
    path.reflections = transmits || isFront ? MAX_REFLECTIONS : min(path.reflections + 1, MAX_REFLECTIONS);
    if (!isFront) rouletteAtBoundary(u.yz);
    else if (path.depth >= rouletteDepth) russianRoulette(1.0, u.z);
}
