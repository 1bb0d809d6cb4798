// The volumetric random walk through the scattering medium, and across its smooth boundaries.
//
// A collision may send a probe ray in a direction where the guide expects light. The probe ray and the path's own ray
// both do next-event estimation through the boundary that they hit, combined by MIS with the balance heuristic.
// Path, probe and shadow rays use a single call of intersectScene, which keeps SIMD lanes from diverging.
#include "random-walk/boundary"
#include "random-walk/distance-grid"
#include "random-walk/dwivedi"
#include "random-walk/light-guide"

// Russian roulette thresholds: for a probe ray as a fraction of its expected contribution, and for a shadow ray as a
// fraction of its light sample's weight.
const float PROBE_THRESHOLD = 0.4, SHADOW_THRESHOLD = 0.03;
// The most rays in one step. More would stall the SIMD lanes that have reached a surface to shade.
const int MAX_RAYS = 4;

uniform sampler2D emptySpheres;
// The most consecutive free paths that the distance grid may resolve without tracing a ray.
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
    // tMax is 0 unless the shadow ray is pending.
    float tMax;
};

Collision collision;
Probe probe = Probe(false, false, vec3(0.0), vec3(0.0), vec3(0.0), 0.0, 0);
ShadowRay shadowRay = ShadowRay(vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
// The sampled free path while the path's own ray is pending, and otherwise -1.
float freePath = -1.0;

bool hasPendingRay() {
    return freePath >= 0.0 || probe.isPending || shadowRay.tMax > 0.0;
}

// Decides by systematic sampling whether this collision sends a probe ray. The probabilities add up in 64ths, and each
// whole unit sends one. The 8 random bits of `dither` round them without bias.
void chooseProbe(Medium medium, LightPoint point, int dither) {
    int fixedProbability = int(16384.0 * probeProbability(medium, lightSampleFrom(point, path.origin)));
    int credit = path.probeCredit + ((fixedProbability + dither) >> 8);
    collision = Collision(path.origin, path.direction, float(fixedProbability) / 16384.0);
    path.probeCredit = credit & 63;
    probe = Probe(credit >= 64, false, path.origin, path.direction, path.throughput, 0.0, 0);
}

// Empty-space skipping: keeps scattering without rays while the empty spheres at a free path's two ends cover it.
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
            path.direction = samplePhase(path.direction, medium.g, u.zw);
#else
            u.y = sampleDwivediDirection(medium, outwards, u.yzw);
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

// The path's current light sample, which changes after each of its own rays. It must not change with a probe ray, whose
// probability depends on it: samples that send few probes would last longer, which is a bias.
// MIS needs the collision's sample for as long as a probe ray could have taken the same reflections.
LightPoint pathLightPoint() {
    int raysSince = path.vertex == SCATTERED_VERTEX && path.reflections < MAX_REFLECTIONS ? path.reflections : 0;
    uvec4 shift = randomBits(pixelBits + uint((path.rays - raysSince) & RAY_COUNT_MASK));
    return sampleLightPoint(r4Sequence(shift, path.sampleIndex));
}

// Traces one pending ray: the shadow ray first, then the probe ray, then the path's own.
// Returns whether the path has left the scene or hit a surface that shadeHit must handle.
bool traceNextRay(Medium medium, LightPoint point, out Hit hit) {
    bool isShadow = shadowRay.tMax > 0.0;
    bool isProbe = !isShadow && probe.isPending;
    bool isPathRay = !isShadow && !isProbe && freePath >= 0.0;
    vec3 origin = isShadow ? shadowRay.origin : isProbe ? probe.origin : path.origin;
    vec3 direction = isShadow ? shadowRay.direction : isProbe ? probe.direction : path.direction;
    uvec4 bits = nextBits();
    vec4 u = unitFloats(bits);
    // Russian roulette along a probe ray: it reaches a distance t with the probability min(survival · exp(−σt · t), 1).
    vec3 sigmaT = medium.sigmaS + medium.sigmaA;
    float minSigmaT = max(min(min(sigmaT.r, sigmaT.g), sigmaT.b), 1e-9);
    float maxThroughput = max(max(probe.throughput.r, probe.throughput.g), probe.throughput.b);
    float survival = maxThroughput / (PROBE_THRESHOLD * collision.probeProbability);
    float probeTMax = clamp((log(survival) + sampleExponential(bits.w)) / minSigmaT, 0.0, T_INF);
    float tMax = isShadow ? shadowRay.tMax : isProbe ? probeTMax : freePath;
#if HAS_BOUNDARY_NEE
    int pathReflections = path.vertex == SCATTERED_VERTEX ? path.reflections : MAX_REFLECTIONS;
    int reflections = isProbe ? probe.reflections : pathReflections;
    bool leavesCollision = !isShadow && reflections == 0;
    bool isReflected;
    float baseVersine = kernelVersine();
    vec3 toLight = lightSampleFrom(point, collision.position).direction;
    bool samplesGuide = isProbe && leavesCollision;
    vec2 guidePdf = sampleOrEvalGuide(medium, collision.position, toLight, baseVersine, samplesGuide,
        u.xyz, direction, isReflected);
    float phasePdf = henyeyGreenstein(dot(collision.incoming, direction), medium.g);
    // Balance heuristic over solid-angle pdfs: x applies at the first boundary, and y after internal reflections.
    // For a probe ray the same expression is its MIS weight times phasePdf / probePdf.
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
    if (isPathRay) path.rays = (path.rays + 1) & RAY_COUNT_MASK;

    vec3 end = origin + tMax * direction;
    // A path can get beyond the medium's bounds only if it has leaked through the boundary.
    bool escapes = isPathRay && !hasHit && (tMax == T_INF || clamp(end, medium.low, medium.high) != end);
    if (escapes) {
        if (path.medium >= 0 && path.vertex >= SCATTERED_VERTEX) path.vertex = SPECULAR_VERTEX;
        path.medium = path.outerMedium = -1;
    } else if (isPathRay) {
        attenuate(medium, distanceSamplingRates(medium), hit.at.distance, !hasHit);
        if (!hasHit) path.origin = end;
        if (!hasHit) path.vertex = COLLISION_VERTEX;
    }

    Surface surface = plainSurfaceAt(Hit(max(hit.object, 0), hit.at), origin, direction);
    bool isFront = dot(direction, surface.geometricNormal) < 0.0;
    bool isOuterSurface = hasHit && !isInternalInterface(surface, isFront);
    bool isSmooth = isOuterSurface && surface.light < 0 && surface.material.kind == MATERIAL_SMOOTH;
    if (!objectHasInterior(max(hit.object, 0))) surface.materialIndex = -1;
    bool supportsNee = isOuterSurface && supportsBoundaryNee(surface, isFront);
    if (isPathRay && isSmooth && isFront && ++path.depth > maxDepth) path.throughput = vec3(0.0);
#if HAS_MAPS
    // Any other boundary gets its maps when it is shaded.
    if (isPathRay && isSmooth && isFront) {
        vec3 smoothNormal = surface.normal;
        applyTextures(surface, hit, direction);
        if (!showsSurface) surface.normal = smoothNormal;
    }
#endif
    Dielectric boundary = dielectricAt(surface, direction);

#if HAS_BOUNDARY_NEE
    // Next-event estimation through the boundary; see random-walk/boundary-nee.glsl.
    bool isCaustic = !isProbe && (path.vertex == BSDF_VERTEX || path.vertex == CAUSTIC_VERTEX);
    bool connects = isProbe
        || (isPathRay && (isCaustic ? isSmooth && point.isNarrow : path.vertex == SCATTERED_VERTEX));
    if (isProbe) {
        float survivalAtHit = min(survival * exp(-minSigmaT * hit.at.distance), 1.0);
        probe.throughput *= transmittance(medium, hit.at.distance) / survivalAtHit;
    }
    LightSample light = lightSampleFrom(point, surface.position);
    float versine = baseVersine * (isCaustic ? CAUSTIC_KERNEL : reflections > 0 ? REFLECTED_KERNEL : 1.0);
    // Fresh random numbers, because sampling a probe's direction has used u.xyz.
    vec2 uMicrofacet = HAS_MICROFACETS == 1 ? random4().xy : vec2(0.0);
    vec4 connection = connectThroughBoundary(surface, direction, light.direction, versine, uMicrofacet);
    vec3 weight = leavesCollision
        ? misWeights.x * kernelCorrection(
            medium, collision.incoming, direction, hit.at.distance, connection.xyz, surface.geometricNormal)
        : vec3(isProbe ? probe.misWeight : reflections < MAX_REFLECTIONS ? path.misWeight : 1.0);
    vec3 estimate = (isProbe ? probe.throughput : path.throughput) * weight * connection.w * light.weight;
    vec3 radiance = finiteOrZero(estimate);
    if (connects && supportsNee && connection.w != 0.0) path.radiance += nonFiniteMark(estimate);
    // Russian roulette spares most shadow rays of faint connections.
    float shadowProbability = min(luminance(radiance) / (SHADOW_THRESHOLD * luminance(light.weight)), 1.0);
    if (connects && supportsNee && radiance != vec3(0.0) && spareFloat(bits) < shadowProbability)
        shadowRay = ShadowRay(
            offsetRayOrigin(surface, light.direction), light.direction, radiance / shadowProbability, light.distance);
    if (isProbe) {
        bool reflects = probe.followsReflections && isSmooth && !isFront;
        if (reflects) probe.reflections++;
        probe.isPending = reflects && probe.reflections < MAX_REFLECTIONS;
        probe.throughput *= 1.0 - boundary.transmittance;
        probe.direction = normalize(boundary.reflected);
        probe.origin = offsetRayOrigin(surface, probe.direction);
    }
#endif

    if (isPathRay && isSmooth) crossBoundary(surface, boundary, isFront, supportsNee, u);
    if (isPathRay && hasHit && !isOuterSurface) {
        spawnRay(surface, direction);
        path.reflections = MAX_REFLECTIONS;
        rouletteAtBoundary(u.yz);
    }
    return escapes ? tMax == T_INF : isPathRay && isOuterSurface && !isSmooth;
}

// Follows the path for up to MAX_RAYS rays. With `isDraining` it stops once none is pending.
// Returns as traceNextRay does.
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
