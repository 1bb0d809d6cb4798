// Evaluates the selected model in the medium at a path's hit, which holds for the whole integral over the object.
// renderer/pipelines/scene/model-materials.ts lays out the tables.
#include "layout/model-medium"
#include "maps/reflectance-levels"
#include "model/profile"
#include "scene/surface"
#if EVALUATE_MODEL
#define MEDIUM_VARIES
#include "model"
#endif

const int BLOCK_TEXELS = MODEL_MEDIUM_TEXELS + KNOTS;

uniform float mmPerUnit;  // per world unit

// Each channel is a blend of two blocks: the two levels around a colour map's reflectance, or twice the material's own.
struct ExitMedium {
    ivec3 lower, upper;
    // The factors on the two blocks' profiles, and that on a directly evaluated model.
    vec3 lowerWeight, upperWeight, directWeight;
    float scale, meanTransmittance;
    // The first texel of the table from which distances are sampled.
    int chordTable;
};

ExitMedium exitMedium;

ModelMedium modelMediumAt(int block) {
    return unpackModelMedium(
        profileTexel(block), profileTexel(block + 1), profileTexel(block + 2), profileTexel(block + 3));
}

// Each channel's coefficients and reflectance come from its own block.
ModelMedium modelMediumAt(ivec3 blocks) {
    ModelMedium medium = modelMediumAt(blocks.r);
    for (int c = 1; c < 3 && HAS_MAPS == 1; c++) {
        ModelMedium other = modelMediumAt(blocks[c]);
        medium.sigmaA[c] = other.sigmaA[c];
        medium.sigmaS[c] = other.sigmaS[c];
        medium.reflectance[c] = other.reflectance[c];
    }
    return medium;
}

vec3 geometricMix(vec3 a, vec3 b, vec3 t) {
    return mix(a * pow(b / a, t), a, equal(a, b));
}

void setExitMedium(Surface exit) {
    int own = int(profileTexel(exit.materialIndex).x);
    bool hasColor = HAS_MAPS == 1 && exit.reflectance.r >= 0.0;
    vec3 level = hasColor ? 1.0 + levelOf(exit.reflectance) : vec3(0.0);
    vec3 reflectance = hasColor ? exit.reflectance : vec3(1.0);
    exitMedium.lower = own + BLOCK_TEXELS * ivec3(level);
    exitMedium.upper = hasColor ? exitMedium.lower + BLOCK_TEXELS : exitMedium.lower;
    exitMedium.scale = exit.meanFreePathScale;
    exitMedium.chordTable = own + BLOCK_TEXELS * int(dot(level, vec3(1.0 / 3.0)) + 0.5) + MODEL_MEDIUM_TEXELS
        + (CHORD_BINS + 1) * int(0.5 - log2(exitMedium.scale));

    ModelMedium lower = modelMediumAt(exitMedium.lower), upper = modelMediumAt(exitMedium.upper);
    vec3 t = fract(level);
    exitMedium.meanTransmittance = lower.meanTransmittance;
    exitMedium.lowerWeight = reflectance * (1.0 - t) / lower.reflectance;
    exitMedium.upperWeight = reflectance * t / upper.reflectance;
    exitMedium.directWeight = reflectance / geometricMix(lower.reflectance, upper.reflectance, t);
#if EVALUATE_MODEL
    SigmaA = geometricMix(lower.sigmaA, upper.sigmaA, t) / exitMedium.scale;
    SigmaS = geometricMix(lower.sigmaS, upper.sigmaS, t) / exitMedium.scale;
    G = lower.g;
    IOR = lower.ior;
    FresnelMoments = lower.fresnelMoments;
    modelInit();
#endif
}

// Rd between two points of the object, per mm².
vec3 evalModelProfile(Surface entry, vec3 wi, Surface exit, vec3 wo) {
#if EVALUATE_MODEL
    Ni = entry.normal;
    No = exit.normal;
    return exitMedium.directWeight * modelBssrdf(mmPerUnit * entry.position, wi, mmPerUnit * exit.position, wo);
#elif HAS_MAPS
    float knot = knotAt(mmPerUnit * distance(entry.position, exit.position) / exitMedium.scale);
    vec3 value;
    for (int c = 0; c < 3; c++) {
        value[c] = exitMedium.lowerWeight[c] * lookUpProfile(exitMedium.lower[c] + MODEL_MEDIUM_TEXELS, knot)[c]
            + exitMedium.upperWeight[c] * lookUpProfile(exitMedium.upper[c] + MODEL_MEDIUM_TEXELS, knot)[c];
    }
    return value / (exitMedium.scale * exitMedium.scale);
#else
    float knot = knotAt(mmPerUnit * distance(entry.position, exit.position));
    return lookUpProfile(exitMedium.lower.r + MODEL_MEDIUM_TEXELS, knot);
#endif
}
