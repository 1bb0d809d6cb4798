// The medium that maps give at a path's point of entry, which holds until the path leaves the object.
// The path keeps it as four codes of 10 bits; core/optics/reference-inversion.ts defines that of the albedo.
#include "layout/mapped-medium"
#include "path-tracer/path"
#include "scene/surface"

const float MAX_CODE = 1023.0;

// Looks up the code of the albedo whose total reflectance this is, in the table at `first` in the scene data.
int albedoCode(int first, float reflectance) {
    float knot = sqrt(min(reflectance / MAX_WALK_REFLECTANCE, 1.0)) * float(INVERSION_INTERVALS);
    vec2 ends = sceneDataTexel(first + int(knot)).xy;
    return max(int(mix(ends.x, ends.y, fract(knot)) * MAX_CODE + 0.5), 1);
}

// Takes the maps of the surface through which the path enters.
void takeMappedMedium(Surface surface) {
    int table = materialInversion(surface.materialIndex);
    bool hasColor = surface.reflectance.r >= 0.0;
    for (int c = 0; c < 3; c++) path.mappedCodes[c] = hasColor ? albedoCode(table, surface.reflectance[c]) : 0;
    path.mappedCodes.w = int(log(surface.meanFreePathScale) / log(MIN_MEAN_FREE_PATH_SCALE) * MAX_CODE + 0.5);
    path.mappedMaterial = surface.materialIndex;
    // A brighter medium would take ever longer to walk through, and its profile has the same shape.
    path.throughput *= max(surface.reflectance / MAX_WALK_REFLECTANCE, 1.0);
}

// Replaces a material's coefficients by the path's. The diffuse mean free path 1 / √(3 σa σt′) is kept but for its
// scale. Where nothing is absorbed it is infinite, and σt′ is kept instead.
void applyMappedMedium(inout vec3 sigmaS, inout vec3 sigmaA, float g) {
    vec4 fractions = vec4(path.mappedCodes) / MAX_CODE;
    float density = exp2(-log2(MIN_MEAN_FREE_PATH_SCALE) * fractions.w);
    vec3 q = fractions.rgb * fractions.rgb;
    vec3 s = (1.0 - q) / (1.0 + ALBEDO_CODE_BEND * q);
    vec3 reducedSigmaT = sigmaA + (1.0 - g) * sigmaS;
    reducedSigmaT = mix(sqrt(sigmaA * reducedSigmaT) / s, reducedSigmaT, equal(sigmaA, vec3(0.0)));
    bool hasColor = path.mappedCodes.r > 0;
    sigmaS = density * (hasColor ? (1.0 - s * s) * reducedSigmaT / (1.0 - g) : sigmaS);
    sigmaA = density * (hasColor ? s * s * reducedSigmaT : sigmaA);
}
