// One step of the path tracer: traces a ray or a part of the random walk, and shades the surface where it ends.
#include "bsdf/bsdf"
#include "random-walk/walk"
#if HAS_MODEL
#include "path-tracer/bssrdf-sampling"
#endif

uniform int shadowDepth;
uniform bool samplesAllLights;

int selectableLightCount() {
    return lightCount + HAS_ENVIRONMENT;
}

float lightSelectionPmf() {
    return samplesAllLights ? 1.0 : 1.0 / float(max(selectableLightCount(), 1));
}

// The MIS weight (power heuristic) of emission that the path's ray has hit. `lightPdf` is per solid angle.
float misWeightOfHit(float lightPdf) {
    return path.vertex == BSDF_VERTEX ? powerHeuristic(path.pdf, lightSelectionPmf() * lightPdf) : 1.0;
}

// Whether boundary next-event estimation has already counted the lights, at the boundary that the path has just left.
bool hasSampledLights() {
    return HAS_BOUNDARY_NEE == 1 && path.vertex == SCATTERED_VERTEX && path.medium < 0;
}

// The MIS-weighted radiance of the environment and the distant lights, along a path that has left the scene.
vec3 evalInfiniteLights() {
    if (path.vertex <= HIDDEN_VERTEX) return path.vertex == CAMERA_VERTEX ? evalBackground(path.direction) : vec3(0.0);
#if HAS_ENVIRONMENT
    vec3 sum = evalCappedEnvironment(path.direction, hasSampledLights());
    sum = hasSampledLights()
        ? blurredRadiance(sum, path.direction)
        : sum * misWeightOfHit(environmentPdf(path.direction));
#else
    vec3 sum = backgroundColor;
#endif
#if HAS_LIGHTS
    float minVersine = HAS_BOUNDARY_NEE == 1 && path.vertex == CAUSTIC_VERTEX ? NARROW_VERSINE : 0.0;
    float pdf = path.vertex == BSDF_VERTEX ? path.pdf : 0.0;
    if (!hasSampledLights()) sum += evalDistantLights(path.direction, pdf, lightSelectionPmf(), minVersine);
#endif
    return sum;
}

// Next-event estimation with MIS, and then BSDF sampling. One loop does both, so that the BSDF is inlined only once.
// With `usedBoundaryNee`, the light that is transmitted through this boundary has been counted already.
// For a BSSRDF, `surface` is the light's entry point and `exit` the path's hit. Otherwise they are the same.
void scatter(Surface surface, Surface exit, vec3 wo, bool usedBoundaryNee) {
    mat3 frame = shadingFrame(surface, wo);
    vec3 localWo = wo * frame;
    vec3 sampledWi = sampleBsdf(surface.material, localWo, random4());
    bool hidesReflection = !showsSurface && surface.material.kind == MATERIAL_ROUGH && path.vertex == CAMERA_VERTEX;
    int lightSamples = samplesAllLights ? selectableLightCount() : min(selectableLightCount(), 1);
    for (int k = 0; k <= lightSamples; k++) {
        bool isLightSample = HAS_LIGHTS + HAS_ENVIRONMENT > 0 && k < lightSamples;
        vec4 u = random4();
        int lightIndex = samplesAllLights ? min(k, lightSamples - 1) : int(random4().x * float(selectableLightCount()));
        LightSample light = sampleLight(lightIndex, surface.position, u);
        vec3 wi = isLightSample ? light.direction * frame : sampledWi;
        vec3 direction = frame * wi;
        vec4 bsdf = wi == vec3(0.0) ? vec4(0.0) : evaluateBsdf(surface.material, localWo, wi);
#if HAS_MODEL
        if (exit.material.kind == MATERIAL_MODEL) {
            bsdf.rgb *= evalBssrdfWeight(surface, direction, exit, -path.direction);
        }
#endif
        // Prevents light leaks where the shading and the geometric normal disagree about the side that `wi` is on.
        bool leaks = wi.z * dot(direction, surface.geometricNormal) * dot(wo, surface.geometricNormal) <= 0.0;
        if (leaks || (hidesReflection && wi.z > 0.0)) bsdf = vec4(0.0);
        bool exitsAfterNee = usedBoundaryNee && wi.z < 0.0;

        if (isLightSample) {
            float pmf = lightSelectionPmf();
            float misWeight = powerHeuristic(pmf * light.pdf, bsdf.a);
            vec3 Ld = exitsAfterNee ? vec3(0.0) : bsdf.rgb * light.weight * misWeight / pmf;
            bool staysInMedium = path.medium >= 0 && (wi.z > 0.0 || isThin(surface.material));
            if (staysInMedium) Ld *= transmittance(mediumAt(path.medium), light.distance);
            // A negative tMax skips the shadow ray's traversal, and counts as unoccluded.
            float tMax = Ld != vec3(0.0) && path.depth <= shadowDepth ? light.distance : -1.0;
            if (intersectScene(offsetRayOrigin(surface, direction), direction, tMax, true).object < 0) addRadiance(Ld);
        } else {
            setThroughput(bsdf.a > 0.0 ? path.throughput * bsdf.rgb / bsdf.a : vec3(0.0));
            path.vertex = exitsAfterNee ? SCATTERED_VERTEX : BSDF_VERTEX;
            path.pdf = bsdf.a;
            path.reflections = MAX_REFLECTIONS;
            path.direction = -wo;
            spawnRay(surface, normalize(direction));
        }
        if (!isLightSample) break;
    }
}

// Shades any surface but a medium's smooth boundary, which random-walk/walk.glsl crosses by itself.
void shadeHit(Hit hit) {
    Surface surface = surfaceAt(hit, path.origin, path.direction);
    bool isFront = dot(path.direction, surface.geometricNormal) < 0.0;
    int kind = surface.material.kind;
    if (surface.light >= 0) {
        // A quad light is a plane whose normal is +Y, and it emits from its back face.
        float misWeight = misWeightOfHit(quadLightPdf(surface.light, path.direction, hit.at.distance));
        if (!isFront && path.vertex != HIDDEN_VERTEX && !hasSampledLights()) {
            addRadiance(misWeight * lightEmission(surface.light));
        }
        path.throughput = vec3(0.0);
    }
    vec4 u = random4();
    // A free bounce does not count towards maxDepth: an internal interface, or a medium's boundary hit from inside.
    bool isOuterSurface = !isInternalInterface(surface, isFront);
    bool isFreeBounce = !isOuterSurface || (isRandomWalk(kind) && !isFront);
    if (!objectHasInterior(hit.object) || isThin(surface.material)) surface.materialIndex = -1;
    bool usedBoundaryNee = path.vertex == SCATTERED_VERTEX && supportsBoundaryNee(surface, isFront);
    if (isOuterSurface) addRadiance(surface.material.emission);
    if (!isFreeBounce && ++path.depth > maxDepth) path.throughput = vec3(0.0);
    if (!isOuterSurface) spawnRay(surface, path.direction);

    bool scatters = isAlive() && isOuterSurface;
#if HAS_MODEL
    if (scatters && kind == MATERIAL_MODEL) {
        Surface outer = surface;
        // A BSSRDF's surface is a dielectric boundary, with the outside on whichever side the path is.
        if (!isFront) outer.material.eta = 1.0 / surface.material.eta;
        scatters = sampleDielectric(surface, dielectricAt(outer, path.direction), u.x);
    }
#endif
    if (!isFront && (isRandomWalk(kind) || refracts(surface.material))) {
        surface.material.eta = 1.0 / surface.material.eta;
    }
    Surface exit = surface;
    vec3 wo = -path.direction;
    if (kind == MATERIAL_DIFFUSE) surface.normal = isFront ? surface.geometricNormal : surface.normal;
#if HAS_MODEL
    // This loop is an `if`: a software renderer runs both sides of a branch, but skips a loop that no lane needs.
    for (bool probes = scatters && kind == MATERIAL_MODEL; probes; probes = false) {
        path.throughput *= sampleBssrdfProbe(hit.object, exit, shadingFrame(exit, wo), surface);
        surface.material.color = vec3(1.0);
        wo = isFront ? surface.normal : -surface.normal;
    }
#endif
    if (scatters && isAlive()) scatter(surface, exit, wo, usedBoundaryNee);

    if (isFreeBounce) rouletteAtBoundary(u.yz);
    else if (path.depth >= rouletteDepth) russianRoulette(1.0, u.z);
}

void advance(bool isDraining) {
#if HAS_RANDOM_WALK
    Hit hit;
    bool needsShading = traceMedium(isDraining, hit);
#else
    beginStep();
    Hit hit = intersectScene(path.origin, path.direction, T_INF, false);
    if (hit.object >= 0) path.throughput *= transmittance(mediumAt(path.medium), hit.at.distance);
    bool needsShading = true;
#endif
    if (needsShading && hit.object < 0) {
        addRadiance(evalInfiniteLights());
        path.throughput = vec3(0.0);
    }
#if HAS_SHADED_SURFACES
    if (needsShading && isAlive()) shadeHit(hit);
#endif
}

#include "path-tracer/main-loop"
