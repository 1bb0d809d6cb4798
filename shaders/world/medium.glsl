// The inside of an object: absorption by Beer's law, and for the explorer's material a random walk.
#include "bsdf/material"
#include "world/path"
#include "world/trace"

// A walk plays roulette below this weight.
const float WALK_LEVEL = 0.3;
// Collisions in one step. More would keep pixels that have reached a surface waiting.
const int MOST_COLLISIONS = 8;

// For each unit of the world.
uniform vec3 scattering;
uniform float g;

vec3 scatteringIn(int medium) {
    return medium >= 0 && isWalked(int(materialRecord(max(medium, 0), 0).w)) ? scattering : vec3(0.0);
}

vec3 absorptionIn(int medium) {
    return medium >= 0 ? materialRecord(max(medium, 0), 4).rgb : vec3(0.0);
}

void crossInto(int material, bool enters) {
    if (enters) path.outerMedium = path.medium;
    if (enters || path.medium == material) path.medium = enters ? material : path.outerMedium;
    if (!enters) path.outerMedium = -1;
}

// Follows the path through its medium. Returns false if it has not yet reached a surface or the sky.
// A flight is drawn for one channel, and weighted by the mixture over all three, so no weight can grow without bound.
bool fly(out Hit hit) {
    vec3 sigmaS = scatteringIn(path.medium), sigmaA = absorptionIn(path.medium);
#if HAS_WALKS
    vec3 low = materialRecord(max(path.medium, 0), 6).xyz, high = materialRecord(max(path.medium, 0), 7).xyz;
    for (int i = 0; i < MOST_COLLISIONS && isAlive(); i++) {
        uvec4 bits = nextBits();
        vec4 u = unitFloats(bits);
        vec3 chances = path.weight / (path.weight.r + path.weight.g + path.weight.b);
        float rate = u.y < chances.r ? sigmaS.r : u.y < chances.r + chances.g ? sigmaS.g : sigmaS.b;
        float flight = rate > 0.0 ? min(sampleExponential(bits.x) / rate, MISSED) : MISSED;
        hit = traceWorld(path.origin, path.direction, flight, false);

        vec3 end = path.origin + flight * path.direction;
        // Only a path that has slipped out unnoticed can get beyond the medium's bounds.
        if (hit.object < 0 && (flight == MISSED || clamp(end, low, high) != end)) {
            path.medium = path.outerMedium = -1;
            return flight == MISSED;
        }
        vec3 density = exp(-sigmaS * hit.at.distance) * (hit.object < 0 ? sigmaS : vec3(1.0));
        path.weight = finiteOrZero(path.weight * exp(-sigmaA * hit.at.distance) * density / dot(chances, density));
        if (hit.object >= 0) return true;

        path.origin = end;
        path.direction = samplePhase(path.direction, g, u.zw);
        path.density = UNRIVALLED;
        // The bits that those three leave over make a fourth number.
        playRoulette(WALK_LEVEL, float((bits.y & 255u) << 16 | (bits.z & 255u) << 8 | bits.w & 255u) * exp2(-24.0));
    }
    return false;
#else
    hit = traceWorld(path.origin, path.direction, MISSED, false);
    if (hit.object >= 0) path.weight *= exp(-sigmaA * hit.at.distance);
    return true;
#endif
}
