// One photon's random walk through layers. It follows the same rules as core/transport/kernel.
#include "common/hash"
#include "layout/photon"
#include "optics/fresnel"
#include "transport/sampling"

// The rows of core/transport/layer-table.ts.
uniform vec4 layers[LAYER_TABLE_TEXELS];
uniform int layerCount;
uniform float rouletteThreshold;

vec4 layerTexel(int texel) {
    return layers[texel];
}

#if SCORES_FLUENCE
#include "transport/fluence"
#endif

const int DEAD = -1;

bool isInside(Photon photon) {
    return photon.layer >= 1 && photon.layer <= layerCount;
}

// Applies the albedo of all collisions since the last call at once. One at a time, a tiny loss would round away.
void applyPendingAbsorption(inout Photon photon, Layer layer) {
    photon.logWeight += photon.pendingScatterings * layer.logAlbedo;
    photon.pendingScatterings = 0.0;
}

// Chooses between Fresnel reflection and refraction into the next layer.
void crossLayerBoundary(inout Photon photon, Layer layer, float u) {
    bool down = photon.direction.z > 0.0;
    int index = photon.layer + (down ? 1 : -1);
    Layer next = readLayer(index);
    float eta = next.ior / layer.ior;
    float Ft = fresnelTransmittance(abs(photon.direction.z), eta);
    // Total internal reflection could trap a photon in a clear layer for ever, so it plays Russian roulette there.
    if (layer.extinction == 0.0 && Ft == 0.0) {
        if (u < float(TRAP_KILL_PROBABILITY)) photon.layer = DEAD;
        photon.logWeight += float(TRAP_KILL_PROBABILITY);
    }
    if (u >= Ft) {
        photon.direction.z = -photon.direction.z;
        return;
    }
    applyPendingAbsorption(photon, layer);
    if (eta != 1.0) {
        // The floor keeps the refracted direction from lying in the boundary's plane.
        float cosThetaT = sqrt(max(1.0 - (1.0 - photon.direction.z * photon.direction.z) / (eta * eta), 1e-12));
        photon.direction = vec3(photon.direction.xy / eta, down ? cosThetaT : -cosThetaT);
    }
    photon.layer = index;
    photon.position.z = down ? 0.0 : next.thickness;
}

// Russian roulette by importance, which falls with depth and rises with the radius, where photons are scarce.
void russianRoulette(inout Photon photon, Layer layer, float u) {
    if (photon.logWeight + photon.pendingScatterings * layer.logAlbedo > photon.nextRoulette) return;
    applyPendingAbsorption(photon, layer);
    float radiusMinusDepth = length(photon.position.xy) - photon.position.z;
    float logImportance = photon.logWeight + radiusMinusDepth * layer.importanceDecay;
    float logSurvival = clamp(logImportance - rouletteThreshold, float(MIN_LOG_SURVIVAL), 0.0);
    if (photon.logWeight < float(MIN_LOG_WEIGHT) || u >= exp(logSurvival)) photon.layer = DEAD;
    photon.logWeight -= logSurvival;
    photon.nextRoulette = photon.logWeight - float(ROULETTE_INTERVAL);
}

// One step of a walk on spheres; core/transport/layer-table.ts says why it is valid.
void walkOnSpheresStep(inout Photon photon, Layer layer, float radius, vec2 u) {
    photon.position += radius * samplePhase(vec3(0.0, 0.0, 1.0), 0.0, u);
    float x = radius * layer.wosDecay;
#if SCORES_FLUENCE
    scoreAbsorption(photon, layer, logWalkOnSpheresWeight(x));
#endif
    photon.logWeight += logWalkOnSpheresWeight(x);
    float opticalRadius = radius * layer.extinction;
    photon.scatterings += opticalRadius * opticalRadius * (1.0 - layer.g) / (2.0 + x / 3.0);
}

// Takes the photon to its next collision or boundary, and through it.
void advance(inout Photon photon, uvec4 bits) {
    vec3 u = vec3(unitFloat(bits.y), unitFloat(bits.z), unitFloat(bits.w));
    // The low bits that `u` leaves unused make a fourth random number.
    float uRoulette = unitFloat(bits.y << 23 | (bits.z & 511u) << 14 | (bits.w & 511u) << 5);
    Layer layer = readLayer(photon.layer);

    float distanceToBoundary = min(photon.position.z, layer.thickness - photon.position.z);
#if SCORES_FLUENCE
    uScores = unitFloats(randomBits(bits)).xyz;
    distanceToBoundary = min(distanceToBoundary, distanceToGrid(photon));
#endif
    if (photon.isotropic && distanceToBoundary > float(WOS_START_MARGINS) * layer.wosMargin) {
        walkOnSpheresStep(photon, layer, distanceToBoundary - layer.wosMargin, u.xy);
        russianRoulette(photon, layer, uRoulette);
        return;
    }

    float opticalDepth = sampleExponential(bits.x);
    float boundaryZ = photon.direction.z > 0.0 ? layer.thickness : 0.0;
    float deltaZ = abs(boundaryZ - photon.position.z);
    float absCosTheta = abs(photon.direction.z);
    photon.isotropic = false;
    bool collides = opticalDepth * absCosTheta < layer.extinction * deltaZ;
#if SCORES_FLUENCE
    // The floor keeps a segment through a semi-infinite layer within the range of a float.
    scoreSegment(photon, layer, collides ? opticalDepth / layer.extinction : deltaZ / max(absCosTheta, 1e-7));
    if (collides) scoreAbsorption(photon, layer, layer.logAlbedo);
#endif
    if (collides) {
        photon.position += opticalDepth / layer.extinction * photon.direction;
        photon.position.z = clamp(photon.position.z, 0.0, layer.thickness);
        photon.direction = samplePhase(photon.direction, layer.g, u.xy);
        photon.isotropic = u.z < isotropicProbability(layer.g, u.x);
        photon.scatterings++;
        photon.pendingScatterings++;
        russianRoulette(photon, layer, uRoulette);
    } else if (deltaZ < 0.5 * float(INFINITE_THICKNESS) && absCosTheta > 0.0) {
        photon.position = vec3(photon.position.xy + deltaZ / absCosTheta * photon.direction.xy, boundaryZ);
        crossLayerBoundary(photon, layer, u.x);
    } else {
        photon.layer = DEAD;
    }
}
