// The random walk through the explorer's material, with its smooth boundaries.
//
// A collision may send a probe ray where the guide expects the light. That ray and the path's own both take light
// through the boundary that they reach, weighted by the balance heuristic. All kinds of ray share one call of
// intersectScene, so that pixels that run together are all at work in it.
#include "random-walk/boundary"
#include "random-walk/distance-grid"
#include "random-walk/dwivedi"
#include "random-walk/light-guide"

// A probe ray plays Russian roulette below this share of the light expected of it, and
// a shadow ray below this share of its light.
const float PROBE_THRESHOLD = 0.4, SHADOW_THRESHOLD = 0.03;
// Rays in one step. More would keep pixels that have reached another surface waiting.
const int MAX_RAYS = 4;

uniform sampler2D emptySpheres;
// Collisions in a row that the distance grid may settle without a ray.
uniform int maxSkippedRays;

// The last collision, which the path's ray and the probe ray both leave.
struct Collision {
    vec3 position, incoming;
    float probeProbability;
};

struct Probe {
    bool isPending, followsReflections;
    vec3 origin, direction, throughput;
    float misWeight;
    int reflections;
};

struct ShadowRay {
    vec3 origin, direction, radiance;
    // 0 unless it is pending.
    float tMax;
};

Collision collision;
Probe probe = Probe(false, false, vec3(0.0), vec3(0.0), vec3(0.0), 0.0, 0);
ShadowRay shadowRay = ShadowRay(vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
// The length of the path's own ray, while that is pending.
float freePath = -1.0;

bool hasPendingRay() {
    return freePath >= 0.0 || probe.isPending || shadowRay.tMax > 0.0;
}

// Systematic sampling: the chances add up in 64ths, and each whole sends a probe. `dither` rounds them without bias.
void chooseProbe(Medium medium, LightPoint point, int dither) {
    int fixedProbability = int(16384.0 * probeProbability(medium, lightSampleFrom(point, path.origin)));
    int credit = path.probeCredit + (fixedProbability + dither >> 8);
    collision = Collision(path.origin, path.direction, float(fixedProbability) / 16384.0);
    path.probeCredit = credit & 63;
    probe = Probe(credit >= 64, false, path.origin, path.direction, path.throughput, 0.0, 0);
}

// Scatters, for as long as the next collision needs no ray because the empty spheres at its ends cover the flight.
void skipEmptySpace(Medium medium, LightPoint point) {
    vec4 startSphere = gridTexel(emptySpheres, gridCellAt(path.origin));
    for (int segments = 1; isAlive(); segments++) {
        uvec4 bits = nextBits();
        vec4 u = unitFloats(bits);
        vec3 outwards = maxSkippedRays > 0 ? outwardDirection(startSphere) : vec3(0.0);
        if (path.vertex == COLLISION_VERTEX) {
            russianRoulette(WALK_THRESHOLD, spareFloat(bits));
#if HAS_BOUNDARY_NEE
            chooseProbe(medium, point, int(bits.w & 255u));
            path.direction = samplePhase(path.direction, g, u.zw);
#else
            u.y = sampleDwivediDirection(outwards, u.yzw);
#endif
            path.vertex = SCATTERED_VERTEX;
            path.reflections = 0;
        }
        outwardCosine = dot(path.direction, outwards);
        float t = sampleDistance(distanceSamplingRates(medium), u.y, bits.x);
        vec3 end = path.origin + t * path.direction;
        vec4 endSphere = gridTexel(emptySpheres, gridCellAt(end));
        float emptyDistance = distanceInSphere(startSphere, path.origin, path.direction)
            + distanceInSphere(endSphere, end, -path.direction);
        bool isClear = HAS_MESHES == 1 && maxSkippedRays > 0 && t < emptyDistance && isAlive();
        if (isClear) {
            attenuate(medium, distanceSamplingRates(medium), t, true);
            path.origin = end;
            path.vertex = COLLISION_VERTEX;
        }
        freePath = isClear || !isAlive() ? -1.0 : t;
        startSphere = endSphere;
        if (HAS_MESHES == 0 || !isClear || probe.isPending || segments >= maxSkippedRays) break;
    }
}

// The sample changes after each of the path's own rays.
// It must not change with a probe ray, whose chance depends on it:
// samples that send few probes would last longer.
// MIS needs that of the collision for as long as a probe could be a rival.
LightPoint pathLightPoint() {
    int raysSince = path.vertex == SCATTERED_VERTEX && path.reflections < MAX_REFLECTIONS ? path.reflections : 0;
    uvec4 shift = randomBits(pixelBits + uint((path.rays - raysSince) & 15));
    return sampleLightPoint(r4Sequence(shift, path.sampleIndex));
}

// Traces the most urgent of the pending rays. Returns whether the path has reached the environment or another surface.
bool traceNextRay(Medium medium, LightPoint point, out Hit hit) {
    bool isShadow = shadowRay.tMax > 0.0;
    bool isProbe = !isShadow && probe.isPending;
    bool isPathRay = !isShadow && !isProbe && freePath >= 0.0;
    vec3 origin = isShadow ? shadowRay.origin : isProbe ? probe.origin : path.origin;
    vec3 direction = isShadow ? shadowRay.direction : isProbe ? probe.direction : path.direction;
    uvec4 bits = nextBits();
    vec4 u = unitFloats(bits);
    // Russian roulette along a probe ray: it reaches a distance t with the chance min(survival · exp(−σt · t), 1).
    vec3 sigmaT = medium.sigmaS + medium.sigmaA;
    float minSigmaT = max(min(min(sigmaT.r, sigmaT.g), sigmaT.b), 1e-9);
    float maxThroughput = max(max(probe.throughput.r, probe.throughput.g), probe.throughput.b);
    float survival = maxThroughput / (PROBE_THRESHOLD * collision.probeProbability);
    float probeTMax = clamp((log(survival) + sampleExponential(bits.w)) / minSigmaT, 0.0, T_INF);
    float tMax = isShadow ? shadowRay.tMax : isProbe ? probeTMax : freePath;
#if HAS_BOUNDARY_NEE
    int pathReflections = path.vertex == SCATTERED_VERTEX ? path.reflections : MAX_REFLECTIONS;
    int reflections = isProbe ? probe.reflections : pathReflections;
    bool leavesCollision = !isShadow && reflections == 0, isReflected;
    float baseVersine = kernelVersine();
    vec3 toLight = lightSampleFrom(point, collision.position).direction;
    bool samplesGuide = isProbe && leavesCollision;
    vec2 guidePdf = sampleOrEvalGuide(medium, collision.position, toLight, baseVersine, samplesGuide,
        u.xyz, direction, isReflected);
    float phasePdf = henyeyGreenstein(dot(collision.incoming, direction), g);
    // At the first boundary, and after reflections. For a probe they hold its pdf too.
    vec2 probePdf = collision.probeProbability > 0.0 ? collision.probeProbability * guidePdf : vec2(0.0);
    vec2 misWeights = phasePdf / (phasePdf + probePdf);
    if (leavesCollision && isProbe) {
        probe.followsReflections = isReflected;
        probe.misWeight = misWeights.y;
    }
    if (leavesCollision && isPathRay) path.misWeight = misWeights.y;
#endif

    hit = missWithin(tMax);
    if (tMax >= 0.0) hit = intersectScene(origin, direction, tMax, isShadow);
    bool hasHit = hit.object >= 0;
    if (isShadow && !hasHit) path.radiance += shadowRay.radiance;
    shadowRay.tMax = 0.0;
    if (isPathRay) freePath = -1.0;
    if (isPathRay) path.rays = (path.rays + 1) & 15;

    vec3 end = origin + tMax * direction;
    // Only a path that has slipped out unnoticed can get beyond the medium's bounds.
    bool escapes = isPathRay && !hasHit && (tMax == T_INF || clamp(end, medium.low, medium.high) != end);
    if (escapes) {
        if (path.medium >= 0 && path.vertex >= SCATTERED_VERTEX) path.vertex = SPECULAR_VERTEX;
        path.medium = path.outerMedium = -1;
    } else if (isPathRay) {
        attenuate(medium, distanceSamplingRates(medium), hit.at.distance, !hasHit);
        if (!hasHit) path.origin = end;
        if (!hasHit) path.vertex = COLLISION_VERTEX;
    }

    Surface surface = surfaceAt(Hit(max(hit.object, 0), hit.at), origin, direction);
    bool isFront = dot(direction, surface.geometricNormal) < 0.0;
    bool isInterface = hasHit && !isInternalInterface(surface, isFront);
    bool isSmooth = isInterface && surface.light < 0 && surface.material.kind == MATERIAL_SMOOTH;
    if (!objectHasInterior(max(hit.object, 0))) surface.materialIndex = -1;
    bool supportsNee = isInterface && supportsBoundaryNee(surface, isFront);
    if (isPathRay && isSmooth && isFront && ++path.depth > maxDepth) path.throughput = vec3(0.0);
    Dielectric boundary = dielectricAt(surface, direction);

#if HAS_BOUNDARY_NEE
    bool isCaustic = !isProbe && (path.vertex == BSDF_VERTEX || path.vertex == CAUSTIC_VERTEX);
    bool connects = isProbe
        || (isPathRay && (isCaustic ? isSmooth && point.isNarrow : path.vertex == SCATTERED_VERTEX));
    if (isProbe) {
        float survivalAtHit = min(survival * exp(-minSigmaT * hit.at.distance), 1.0);
        probe.throughput *= transmittance(medium, hit.at.distance) / survivalAtHit;
    }
    LightSample light = lightSampleFrom(point, surface.position);
    float versine = baseVersine * (isCaustic ? CAUSTIC_KERNEL : reflections > 0 ? REFLECTED_KERNEL : 1.0);
    // A probe's direction has used up three of the numbers.
    vec2 uMicrofacet = HAS_MICROFACETS == 1 ? random4().xy : vec2(0.0);
    vec4 connection = connectThroughBoundary(surface, direction, light.direction, versine, uMicrofacet);
    vec3 weight = leavesCollision
        ? misWeights.x * kernelCorrection(
            medium, collision.incoming, direction, hit.at.distance, connection.xyz, surface.geometricNormal)
        : vec3(isProbe ? probe.misWeight : reflections < MAX_REFLECTIONS ? path.misWeight : 1.0);
    vec3 estimate = (isProbe ? probe.throughput : path.throughput) * weight * connection.w * light.weight;
    vec3 radiance = finiteOrZero(estimate);
    if (connects && supportsNee && connection.w != 0.0) path.radiance += nonFiniteMark(estimate);
    float shadowProbability = min(luminance(radiance) / (SHADOW_THRESHOLD * luminance(light.weight)), 1.0);
    if (connects && supportsNee && radiance != vec3(0.0) && spareFloat(bits) < shadowProbability)
        shadowRay = ShadowRay(
            offsetRayOrigin(surface, light.direction), light.direction, radiance / shadowProbability, light.distance);
    if (isProbe) {
        probe.isPending = probe.followsReflections && isSmooth && !isFront && ++probe.reflections < MAX_REFLECTIONS;
        probe.throughput *= 1.0 - boundary.transmittance;
        probe.direction = normalize(boundary.reflected);
        probe.origin = offsetRayOrigin(surface, probe.direction);
    }
#endif

    if (isPathRay && isSmooth) crossBoundary(surface, boundary, isFront, supportsNee, u);
    if (isPathRay && hasHit && !isInterface) {
        spawnRay(surface, direction);
        path.reflections = MAX_REFLECTIONS;
        rouletteAtBoundary(u.yz);
    }
    return escapes ? tMax == T_INF : isPathRay && isInterface && !isSmooth;
}

// Follows the path for a few rays, or with `isDraining` until none is pending. Returns as traceNextRay does.
bool traceMedium(bool isDraining, out Hit hit) {
    bool needsShading = false;
    hit = missWithin(0.0);
    for (int rays = 1; isAlive() || hasPendingRay(); rays++) {
        bool startsStep = !hasPendingRay();
        if (startsStep) beginStep();
        Medium medium = mediumAt(path.medium);
        LightPoint point = pathLightPoint();
        if (startsStep) skipEmptySpace(medium, point);
        needsShading = traceNextRay(medium, point, hit);
        if (needsShading || rays == MAX_RAYS || (!hasPendingRay() && (isDraining || !isAlive()))) break;
    }
    return needsShading;
}
