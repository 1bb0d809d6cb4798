// Adds Monte Carlo samples of the BSSRDF's integral over the sphere to each pixel; see core/sphere/chords.ts.
#include "common/finite"
#include "common/frame"
#include "common/hash"
#include "common/texels"
#include "lighting/environment"
#include "optics/fresnel"
#include "model/profile"
#include "transport/sampling"
#include "sphere/hit"

// Roberts' R4 sequence, in 32-bit fixed point.
const uvec4 STRIDE = uvec4(0xdb4f0b91u, 0xbbe05633u, 0xa0f2ec75u, 0x89e18285u);

uniform float diameter;  // in mm
uniform float eta;
uniform float meanTransmittance;
uniform uint seed;
uniform int firstSample;
uniform int sampleCount;
uniform sampler2D previousImage;
// rgb is the radiance sum. Alpha is −1 − 3 × the samples that hit the sphere, like a SpherePath's signedHits.
out vec4 sums;

#if EVALUATE_MODEL
#include "lighting/incidence"
#else
uniform vec3 toLight;
#endif

vec3 irradianceAt(vec3 normal) {
    if (hasEnvironment) return lookUpLatLong(irradianceMap, normal);
    float cosine = clamp(dot(normal, toLight), 0.0, 1.0);
    return vec3(cosine * fresnelTransmittance(cosine, eta));
}

void main() {
    sums = firstSample == 0 ? vec4(vec3(0.0), -1.0) : texelFetch(previousImage, ivec2(gl_FragCoord.xy), 0);
    if (pixelMissesSphere(2.0 * eye)) return;
#if EVALUATE_MODEL
    modelInit();
#endif
    // Each pixel shifts the sequence at random (a Cranley-Patterson rotation), which keeps it unbiased.
    uvec4 shift = randomBits(uvec4(gl_FragCoord.xy, seed, 0u));
    for (int i = firstSample; i < firstSample + sampleCount; i++) {
        uvec4 bits = shift + uint(i) * STRIDE;
        vec3 ray = cameraRayDirection(gl_FragCoord.xy - 0.5 + vec2(unitFloat(bits.z), unitFloat(bits.w)));
        vec3 exit;
        if (!intersectSphere(2.0 * eye, ray, exit)) continue;

        // Samples the entry point by (chord / diameter)², the fraction of the sphere's area within that chord.
        // The 2⁻¹⁴ is half a step of fract(bin), and keeps the chord from being 0, where a profile may be infinite.
        float bin = unitFloat(bits.x) * float(CHORD_BINS);
        float inner = chordEdgeAt(0, int(bin));
        float outer = chordEdgeAt(0, int(bin) + 1);
        float areaFraction = mix(inner, outer, fract(bin) + exp2(-14.0));
        float inversePdf = PI * diameter * diameter * (outer - inner) * float(CHORD_BINS);
        vec2 tangential = 2.0 * sqrt(abs(areaFraction * (1.0 - areaFraction))) * onCircle(2.0 * PI * unitFloat(bits.y));
        vec3 chord = orthonormalBasis(exit) * vec3(tangential, -2.0 * areaFraction);
        vec3 entry = normalize(exit + chord);
#if EVALUATE_MODEL
        Ni = entry;
        No = exit;
        vec3 value = meanBssrdf(0.5 * diameter * (exit + chord), 0.5 * diameter * exit, -ray);
#else
        vec3 value = lookUpProfile(0, knotAt(diameter * sqrt(areaFraction)));
#endif
        float exitWeight = fresnelTransmittance(min(-dot(ray, exit), 1.0), eta) / (PI * meanTransmittance);
        sums += vec4(finiteSample(value * irradianceAt(entry) * inversePdf * exitWeight), -3.0);
    }
}
