// One step of a path: a flight, and what happens where it ends.
#include "bsdf/bsdf"
#include "world/lights"
#include "world/medium"
#include "world/surface"
#if HAS_MODEL
#include "world/entry"
#endif

uniform int maxDepth, shadowDepth, rouletteDepth;
uniform bool samplesAllLights;
// Without it, a filled object shows only light that has scattered in it.
uniform bool showsSurface;

int sourceCount() {
    return lightCount + HAS_SKY;
}

float lightChance() {
    return samplesAllLights ? 1.0 : 1.0 / float(max(sourceCount(), 1));
}

float shareOfHit(float lightDensity) {
    return path.density > 0.0 ? shareOf(path.density, lightChance() * lightDensity) : 1.0;
}

vec3 lightFromAfar() {
    if (path.density < 0.0) return path.density == SEEN_DIRECTLY ? backdropAlong(path.direction) : vec3(0.0);
    vec3 sum = skyAlong(path.direction);
#if HAS_SKY
    sum *= shareOfHit(skyDensity(path.direction));
#endif
    return sum + conesAlong(path.direction, path.density, lightChance());
}

void goOn(Surface surface, vec3 direction) {
    float facing = dot(direction, surface.face);
    if (surface.materialIndex >= 0 && surface.material.kind != MODELLED && facing * dot(path.direction, surface.face) > 0.0) crossInto(surface.materialIndex, facing < 0.0);
    path.origin = leaving(surface, direction);
    path.direction = direction;
}

// Fresnel's choice between a mirror and refraction. Returns whether the path passes.
bool meetSmooth(Surface surface, float eta, float u) {
    vec3 wo = -path.direction, normal = shadingFrame(surface, wo)[2], face = faceforward(surface.face, path.direction, surface.face);
    // A smooth normal could send either ray to the wrong side of the face, and its light would be lost.
    if (dot(reflect(-wo, normal), face) <= 0.0 || dot(refract(-wo, normal, 1.0 / eta), face) > 0.0) normal = face;
    float passing = fresnelTransmittance(min(dot(wo, normal), 1.0), eta);
    bool isHidden = !showsSurface && path.density == SEEN_DIRECTLY, passes = isHidden || u < passing;
    if (isHidden) path.weight *= passing;
    if (passes && path.density == UNSCATTERED) path.weight = vec3(0.0);
    path.density = isHidden || path.density == UNSCATTERED ? UNSCATTERED : UNRIVALLED;
    if (!passes || surface.material.kind != MODELLED) goOn(surface, normalize(passes ? refract(-wo, normal, 1.0 / eta) : reflect(-wo, normal)));
    return passes;
}

// Samples the lights and then the next direction, in one loop so that the BSDF is compiled once.
void scatter(Surface surface, Surface exit, vec3 wo, bool isWanted) {
    mat3 frame = shadingFrame(surface, wo);
    vec3 localWo = wo * frame, onward = sampleBsdf(surface.material, localWo, random4());
    bool hidesReflection = !showsSurface && surface.material.kind == ROUGH_BOUNDARY && path.density == SEEN_DIRECTLY;
    int lights = samplesAllLights ? sourceCount() : min(sourceCount(), 1);
    for (int k = 0; k <= lights && isWanted; k++) {
        vec4 u = random4();
        LightSample light = sampleLight(samplesAllLights ? min(k, lights - 1) : int(random4().x * float(sourceCount())), surface.position, u);
        vec3 wi = k < lights ? light.direction * frame : onward, direction = frame * wi;
        vec4 bsdf = wi == vec3(0.0) ? vec4(0.0) : evaluateBsdf(surface.material, localWo, wi);
#if HAS_MODEL
        if (exit.material.kind == MODELLED) bsdf.rgb *= modelledColor(surface, direction, exit, -path.direction);
#endif
        // No light passes through a face because the smooth normal leans.
        if (wi.z * dot(direction, surface.face) * dot(wo, surface.face) <= 0.0 || (hidesReflection && wi.z > 0.0)) bsdf = vec4(0.0);

        vec3 lit = k < lights ? bsdf.rgb * light.weight * shareOf(lightChance() * light.density, bsdf.a) / lightChance() : vec3(0.0);
        if (wi.z > 0.0 && path.medium >= 0) lit *= exp(-(absorptionIn(path.medium) + scatteringIn(path.medium)) * light.distance);
        float reach = lit != vec3(0.0) && path.depth <= shadowDepth ? light.distance : -1.0;
        if (traceWorld(leaving(surface, direction), direction, reach, true).object < 0) addLight(lit);
        if (k < lights) continue;

        path.weight = bsdf.a > 0.0 ? finiteOrZero(path.weight * bsdf.rgb / bsdf.a) : vec3(0.0);
        path.density = bsdf.a;
        path.direction = -wo;
        goOn(surface, normalize(direction));
    }
}

void meet(Hit hit) {
    Surface surface = surfaceAt(hit, path.origin, path.direction);
    bool isFront = dot(path.direction, surface.face) < 0.0;
    int kind = surface.material.kind, index = surface.materialIndex;
    if (!hasInside(hit.object)) surface.materialIndex = -1;
    if (surface.light >= 0) {
        // Like the plane that it is made of, a light has +Y as its normal. It shines the other way.
        if (!isFront && path.density != UNSCATTERED) addLight(lightRecord(surface.light, 0).rgb * shareOfHit(squareDensity(surface.light, path.direction, hit.at.distance)));
        path.weight = vec3(0.0);
    }
    // Pieces of one material that overlap are one solid, with no wall between them.
    bool isJoint = path.medium == index && (isFront || path.outerMedium == index);
    bool isFree = isJoint || (isWalked(kind) && !isFront);
    if (!isJoint) addLight(surface.material.emission);
    if (!isFree && ++path.depth > maxDepth) path.weight = vec3(0.0);
    if (!isFront && (isWalked(kind) || surface.material.transmission > 0.0)) surface.material.eta = 1.0 / surface.material.eta;

    vec4 u = random4();
    bool scatters = isAlive() && !isJoint;
    if (isJoint) goOn(surface, path.direction);
#if HAS_WALKS || HAS_MODEL
    if (scatters && (kind == SMOOTH_BOUNDARY || kind == MODELLED)) scatters = meetSmooth(surface, surface.material.eta, u.x) && kind == MODELLED;
#endif
    Surface exit = surface;
    vec3 wo = -path.direction;
    if (kind == DIFFUSE_BOUNDARY) surface.normal = isFront ? surface.face : surface.normal;
#if HAS_MODEL
    for (bool probes = scatters && kind == MODELLED; probes; probes = false) {
        path.weight *= sampleEntry(hit.object, exit, shadingFrame(exit, wo), surface);
        surface.material.color = vec3(1.0);
        wo = isFront ? surface.normal : -surface.normal;
    }
#endif
    scatter(surface, exit, wo, scatters && isAlive());

    if (isFree) {
        // Total reflection can trap a path where nothing scatters or absorbs.
        path.weight *= u.y < float(TRAP_ROULETTE) ? 0.0 : 1.0 / (1.0 - float(TRAP_ROULETTE));
        playRoulette(WALK_LEVEL, u.z);
    } else if (path.depth >= rouletteDepth) {
        playRoulette(1.0, u.z);
    }
}

void advance() {
    Hit hit;
    bool hasArrived = fly(hit);
    if (hasArrived && hit.object < 0) {
        addLight(lightFromAfar());
        path.weight = vec3(0.0);
    }
    if (hasArrived && isAlive()) meet(hit);
}

#include "world/tracer"
