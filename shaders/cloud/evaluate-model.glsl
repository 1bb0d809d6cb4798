// Evaluates a BSSRDF that cannot be tabulated by radius. The tables then hold its mean over directions, and give only
// the fraction of its value at an emitter that belongs to that emitter.
#include "common/finite"
#include "common/frame"
#include "common/hash"
#include "cloud/emitters"
#ifdef MAPPED
#define COEFFICIENTS_VARY
#endif
#include "lighting/incidence"

const int RING_SAMPLES = 4;

uniform float mmPerUnit;  // per world unit
uniform bool twoSided;

// The part of the model's value that a kernel stands for. Where the mean profile vanishes the ratio would be 0 / 0, so
// it becomes 1. The clamp bounds it near such zeros.
vec4 shareOf(vec4 kernel, vec4 wholeProfile) {
    vec4 vanishes = vec4(lessThan(abs(wholeProfile), vec4(1e-30)));
    return clamp((kernel + vanishes) / (wholeProfile + vanishes), 0.0, 4.0);
}

#ifdef MAPPED
// The model is evaluated in the pixel's own medium. Each anchor's way to split it into a near and a far field is valid
// there too, and so is a mixture of those.
const int NEAR_FIELD_SAMPLES = 4 * RING_SAMPLES * NEAR_FIELD_RINGS;

vec3 modelReflectance;

void initModel() {
    modelReflectance = pixelCoefficients(SigmaA, SigmaS);
    modelInit();
}

vec3 shareOf(Kernel kernel, Kernel wholeProfile) {
    for (int c = 0; c < 3; c++) kernel[c] = shareOf(kernel[c], wholeProfile[c]);
    return mixAnchors(kernel) / modelReflectance;
}

NearFieldRing nearFieldRing(int index) {
    NearFieldRing ring = unpackNearFieldRing(texelFetch(kernelTables, ivec2(index, scaleLevelRow()), 0));
    vec3 anchorWeight = vec4(equal(ivec4(index / NEAR_FIELD_RINGS), ivec4(0, 1, 2, 3))) * pixelMedium.linear;
    float scale = pixelMedium.meanFreePathScale;
    return NearFieldRing(scale * scale * ring.weight * anchorWeight / modelReflectance, scale * ring.radius);
}
#else
const int NEAR_FIELD_SAMPLES = RING_SAMPLES * NEAR_FIELD_RINGS;

// Each is a packed NearFieldRing.
uniform vec4 nearFieldRings[NEAR_FIELD_RINGS];

void initModel() {
    modelInit();
}

vec3 shareOf(Kernel kernel, Kernel wholeProfile) {
    return shareOf(kernel.rgbb, wholeProfile.rgbb).rgb;
}

NearFieldRing nearFieldRing(int index) {
    return unpackNearFieldRing(nearFieldRings[index]);
}
#endif

vec3 emitterWeight(Emitter emitter, GBufferSample pixel) {
    vec3 offset = emitter.position - pixel.position;
    vec3 share = shareOf(emitter.kernel, lookUpKernel(TABLE_WHOLE_PROFILE, dot(offset, offset)));
    return emitter.flux * share * (spacing * mmPerUnit) * (spacing * mmPerUnit);
}

#ifdef AUDIT
// The audit has no camera, so each of its samples picks an exit direction from the quadrature for uniform light.
vec3 exitDirection(GBufferSample pixel) {
    float u = unitFloat(hash(uint(texelToIndex(gl_FragCoord.xy))));
    int k = 0;
    while (k < UNIFORM_DIRECTIONS - 1 && u >= uniformSample(k).weight) u -= uniformSample(k++).weight;
    return orthonormalBasis(pixel.normal) * uniformSample(k).direction;
}
#else
vec3 exitDirection(GBufferSample pixel) {
    return normalize(eye - pixel.position);
}
#endif

// The contribution of the next emitter, or after the last emitter of the next quadrature sample of the near field.
vec3 nextContribution(inout int cursor, GBufferSample pixel) {
    vec3 Xo = pixel.position * mmPerUnit;
    vec3 Xi, weight;
    No = pixel.facing * pixel.normal;
    if (cursor < emitterCount()) {
        Emitter emitter;
        if (!nextEmitter(cursor, pixel, emitter)) return vec3(0.0);
        Xi = emitter.position * mmPerUnit;
        // The normals of a cluster's points may cancel, and then the pixel's normal is used.
        Ni = dot(emitter.normal, emitter.normal) > 1e-6 ? normalize(emitter.normal) : pixel.normal;
        weight = emitterWeight(emitter, pixel);
    } else {
        int index = cursor++ - emitterCount();
        int ring = index / RING_SAMPLES;
        float azimuth = (float(index) + 0.618034 * float(ring % NEAR_FIELD_RINGS)) / float(RING_SAMPLES);
        NearFieldRing quadrature = nearFieldRing(ring);
        Xi = Xo + orthonormalBasis(pixel.normal) * vec3(quadrature.radius * onCircle(2.0 * PI * azimuth), 0.0);
        Ni = pixel.normal;
        weight = pixel.irradiance * quadrature.weight / float(RING_SAMPLES);
    }
    if (weight == vec3(0.0)) return weight;
    if (twoSided && !hasEnvironment && dot(Ni, toLight) < 0.0) Ni = -Ni;
    return finiteSample(weight * meanBssrdf(Xi, Xo, exitDirection(pixel)));
}
