// Dwivedi sampling (Křivánek and d'Eon 2014): a walk prefers directions towards the surface, and takes longer free
// paths along them. The two weights nearly cancel.
// It is off under boundary next-event estimation, where it harms marble as much as it helps skin.
#include "random-walk/medium"

uniform bool usesDwivedi;

// Full-strength Dwivedi sampling suits a half space. In a finite object it makes light from the far side noisy.
// The limit is under a half, which keeps distanceSamplingRates positive for any g.
const float GUIDING_FRACTION = 0.45, MAX_GUIDING = 0.4;

// The cosine between the path's ray and the outward direction, kept until that ray is traced.
float outwardCosine = 0.0;

// The direction towards the surface: away from the centre of an empty sphere of random-walk/distance-grid.glsl.
// It is shorter than 1 near the centre, and 0 far outside, where that estimate is unreliable.
vec3 outwardDirection(vec4 sphere) {
    vec3 offset = (path.origin - sphere.xyz) / sphere.w;
    float relativeRadius = length(offset);
    return relativeRadius < 1.5 ? offset / max(relativeRadius, 0.4) : vec3(0.0);
}

// How strongly each channel's walk is guided: a fraction of σtr / σt′.
vec3 guidingStrength(Medium medium) {
    vec3 absorbed = medium.sigmaA / max(medium.sigmaA + (1.0 - medium.g) * medium.sigmaS, 1e-30);
    return usesDwivedi ? min(GUIDING_FRACTION * sqrt(3.0 * absorbed), MAX_GUIDING) : vec3(0.0);
}

// Resamples one of two antithetic phase function samples, favouring the outward one. Returns u.x remapped for reuse.
float sampleDwivediDirection(Medium medium, vec3 outwards, vec3 u) {
    vec3 beta = CHANNEL_IMPORTANCE * path.throughput;
    outwards *= dot(beta, guidingStrength(medium)) / max(beta.r + beta.g + beta.b, 1e-30);
    vec3 first = samplePhase(path.direction, medium.g, u.yz);
    vec3 second = samplePhase(path.direction, medium.g, vec2(1.0 - u.y, u.z + 0.5));
    float firstProbability = (1.0 + dot(first, outwards)) / (2.0 + dot(first + second, outwards));
    bool takesFirst = u.x < firstProbability;
    path.direction = takesFirst ? first : second;
    path.throughput *= 0.5 / (takesFirst ? firstProbability : 1.0 - firstProbability);
    return takesFirst ? u.x / firstProbability : (u.x - firstProbability) / (1.0 - firstProbability);
}

// The rates of the exponential pdf of the free path: σs, lowered towards the surface (the exponential transform).
vec3 distanceSamplingRates(Medium medium) {
#if HAS_BOUNDARY_NEE
    return medium.sigmaS;
#else
    return medium.sigmaS * (1.0 - (1.0 - medium.g) * guidingStrength(medium) * outwardCosine);
#endif
}
