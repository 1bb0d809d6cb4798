// Homogeneous interior media: absorption by Beer's law, and scattering for the random-walk materials.
#include "mesh/bvh"
#include "scene/surface"
#include "path-tracer/path"
#if HAS_MAPPED_WALK
#include "random-walk/mapped-medium"
#endif

// The square roots of the channels' luminance weights, relative to green. The weights themselves leave blue too noisy.
const vec3 CHANNEL_IMPORTANCE = vec3(0.55, 1.0, 0.32);

struct Medium {
    // The coefficients, per world unit.
    vec3 sigmaS, sigmaA;
    float g, eta;
    // The bounds of all objects that contain the medium.
    vec3 low, high;
    // The index of the medium's grid in random-walk/light-guide.glsl, or -1.
    int guideGrid;
};

Medium mediumAt(int material) {
    MaterialInterior interior = readMaterialInterior(max(material, 0));
    vec3 sigmaS = material >= 0 ? interior.sigmaS : vec3(0.0);
    vec3 sigmaA = material >= 0 ? interior.sigmaA : vec3(0.0);
#if HAS_MAPPED_WALK
    if (material >= 0 && material == path.mappedMaterial) applyMappedMedium(sigmaS, sigmaA, interior.g);
#endif
    return Medium(sigmaS, sigmaA, interior.g, interior.ior, interior.boundsMin, interior.boundsMax, interior.guideGrid);
}

vec3 transmittance(Medium medium, float t) {
    return exp(-(medium.sigmaS + medium.sigmaA) * t);
}

void updateMediumStack(int material, bool enters) {
    if (enters) path.outerMedium = path.medium;
    if (enters || path.medium == material) path.medium = enters ? material : path.outerMedium;
    if (!enters) path.outerMedium = -1;
}

// One path serves all three channels by spectral MIS: the free path is sampled by the rate of one of them, chosen by
// throughput times CHANNEL_IMPORTANCE.
float sampleDistance(vec3 rates, float uChannel, uint bits) {
    vec3 beta = CHANNEL_IMPORTANCE * path.throughput;
    float u = uChannel * (beta.r + beta.g + beta.b);
    float rate = u < beta.r ? rates.r : u < beta.r + beta.g ? rates.g : rates.b;
    return rate > 0.0 ? min(sampleExponential(bits) / rate, T_INF) : T_INF;
}

// Updates the throughput for a free path `t` that sampleDistance gave for these rates. The pdf is the mixture over the
// channels (the balance heuristic): per unit length at a collision, and a probability where a surface ends the ray.
void attenuate(Medium medium, vec3 rates, float t, bool collides) {
    vec3 pdfs = exp(-rates * t) * (collides ? rates : vec3(1.0));
    float inversePdf = dot(path.throughput, CHANNEL_IMPORTANCE) / dot(path.throughput * pdfs, CHANNEL_IMPORTANCE);
    setThroughput(path.throughput * transmittance(medium, t) * (collides ? medium.sigmaS : vec3(1.0)) * inversePdf);
}
