// The inside of an object: absorption by Beer's law, and for the explorer's material a random walk.
#include "bsdf/material"
#include "world/clearance"
#include "world/path"
#include "world/trace"

// A walk plays roulette below this weight.
const float WALK_LEVEL = 0.3;
// Rays in one step. More would keep pixels that have reached a surface waiting.
const int MOST_RAYS = 4;

// For each unit of the world.
uniform vec3 scattering;
uniform float g;
uniform sampler2D clearances;
uniform int mostClearFlights;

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

// A flight is drawn for one channel, and weighted by the mixture over all three, so no weight can grow without bound.
float drawFlight(vec3 sigmaS, uvec4 bits) {
    float u = unitFloats(bits).y * (path.weight.r + path.weight.g + path.weight.b);
    float rate = u < path.weight.r ? sigmaS.r : u < path.weight.r + path.weight.g ? sigmaS.g : sigmaS.b;
    return rate > 0.0 ? min(sampleExponential(bits.x) / rate, MISSED) : MISSED;
}

// `ending` is σs for a flight that ends in a collision, and 1 for one that ends at a surface.
void attenuate(vec3 sigmaS, vec3 sigmaA, float flight, vec3 ending) {
    vec3 weighted = path.weight * exp(-sigmaS * flight) * ending;
    path.weight = finiteOrZero(weighted * exp(-sigmaA * flight) * (dot(path.weight, vec3(1.0)) / dot(weighted, vec3(1.0))));
}

void collide(vec3 place, uvec4 bits) {
    path.origin = place;
    path.direction = samplePhase(path.direction, g, unitFloats(bits).zw);
    path.density = UNRIVALLED;
    // The bits that those three leave over make a fourth number.
    playRoulette(WALK_LEVEL, float((bits.y & 255u) << 16 | (bits.z & 255u) << 8 | bits.w & 255u) * exp2(-24.0));
}

// Takes the flights that need no ray, because the clear spheres around their ends overlap. Returns the next one.
float flyClear(vec3 sigmaS, vec3 sigmaA, out uvec4 bits) {
    float behind = clearanceAt(clearances, path.origin);
    float flight;
    for (int i = 0; i <= mostClearFlights; i++) {
        bits = nextBits();
        flight = drawFlight(sigmaS, bits);
        vec3 end = path.origin + flight * path.direction;
        float ahead = clearanceAt(clearances, end);
        if (HAS_MESHES == 0 || i >= mostClearFlights || !isAlive() || !(flight < behind + ahead)) break;
        attenuate(sigmaS, sigmaA, flight, sigmaS);
        collide(end, bits);
        behind = ahead;
    }
    return flight;
}

// Follows the path through its medium. Returns false if it has not yet reached a surface or the sky.
bool fly(out Hit hit) {
    vec3 sigmaS = scatteringIn(path.medium), sigmaA = absorptionIn(path.medium);
#if HAS_WALKS
    vec3 low = materialRecord(max(path.medium, 0), 6).xyz, high = materialRecord(max(path.medium, 0), 7).xyz;
    for (int i = 0; i < MOST_RAYS && isAlive(); i++) {
        uvec4 bits;
        float flight = flyClear(sigmaS, sigmaA, bits);
        if (!isAlive()) break;
        hit = traceWorld(path.origin, path.direction, flight, false);

        vec3 end = path.origin + flight * path.direction;
        // Only a path that has slipped out unnoticed can get beyond the medium's bounds.
        if (hit.object < 0 && (flight == MISSED || clamp(end, low, high) != end)) {
            path.medium = path.outerMedium = -1;
            return flight == MISSED;
        }
        attenuate(sigmaS, sigmaA, hit.at.distance, hit.object < 0 ? sigmaS : vec3(1.0));
        if (hit.object >= 0) return true;
        collide(end, bits);
    }
    return false;
#else
    hit = traceWorld(path.origin, path.direction, MISSED, false);
    if (hit.object >= 0) path.weight *= exp(-sigmaA * hit.at.distance);
    return true;
#endif
}
