// Guides probe rays from a collision towards the light. core/scene/light-guide.ts builds the grids.
// The guide affects only the variance: MIS with the path's own rays covers whatever it misses.
#include "common/packing"
#include "layout/light-guide"
#include "random-walk/boundary-nee"

// The blurred environment of core/lighting/capped-environment.ts, and then the grids. WebGL2 has no sampler to spare.
uniform sampler2D guide;
uniform float guideRowHeight;
uniform int guideSide;
uniform float blurPerVersine;

// The number of probe rays per unit of a collision's expected contribution.
const float PROBE_RATE = 1.5;
// Defensive sampling: a wide lobe about the light's direction covers the paths that the guide has missed.
const float DEFENSIVE_PROBABILITY = 0.05, DEFENSIVE_WIDTH = 0.3;

int guideCellAt(Medium medium, vec3 p) {
    float resolution = float(guideSide);
    ivec3 cell = ivec3(clamp((p - medium.low) / (medium.high - medium.low) * resolution, 0.0, resolution - 1.0));
    int index = cell.x + guideSide * (cell.y + guideSide * (cell.z + guideSide * medium.guideGrid));
    return BLURRED_COLUMNS * BLURRED_ROWS + (GUIDE_LOBES + 1) * index;
}

vec4 guideTexel(int index) {
    return textureLod(guide, indexToUv(index, guideRowHeight), 0.0);
}

#if HAS_ENVIRONMENT
// The capped environment for a path that had boundary next-event estimation. Its blur shrinks with the kernel.
vec3 blurredRadiance(vec3 capped, vec3 direction) {
    const ivec2 SIZE = ivec2(BLURRED_COLUMNS, BLURRED_ROWS);
    ivec2 texel = clamp(ivec2(directionToLatLong(direction) * vec2(SIZE)), ivec2(0), SIZE - 1);
    return mix(capped, guideTexel(texel.y * SIZE.x + texel.x).rgb, blurPerVersine * kernelVersine());
}
#endif

// The probability that the path's collision sends a probe ray, in proportion to the unscattered light expected there.
float probeProbability(Medium medium, LightSample light) {
    GuidePlane plane = unpackGuidePlane(guideTexel(guideCellAt(medium, path.origin)));
    float normalLength = length(plane.scaledNormal);
    vec3 normal = plane.scaledNormal / normalLength;
    float eta = medium.eta;
    float cosOutside = max(dot(normal, light.direction), 0.0);
    float cosInside = sqrt(max(1.0 - (1.0 - cosOutside * cosOutside) / (eta * eta), 0.01));
    float depth = max(plane.offset - dot(normal, path.origin), 0.0);
    // The floor on cosInside keeps the fluence finite for grazing light.
    vec3 fluence = transmittance(medium, depth / cosInside) * cosOutside / cosInside;
    vec3 toLightInside = light.direction / eta + (cosInside - cosOutside / eta) * normal;
    // The square root flattens the phase function, since the plane gives the light's direction only roughly.
    float phase = sqrt(4.0 * PI * henyeyGreenstein(dot(path.direction, toLightInside), medium.g));
    float expected = luminance(path.throughput * (phase * fluence + (normalLength - 1.0)));
    return normalLength > 0.0 && medium.guideGrid >= 0 && light.weight != vec3(0.0)
        ? min(PROBE_RATE * expected, 1.0)
        : 0.0;
}

// A lobe whose solid-angle pdf is ∝ (1 − cos θ + width)⁻³, so that its tail is longer than the kernel's.
struct VersineLobe {
    vec3 axis;
    float width, weight;
    bool isReflected;
};

float lobePdf(VersineLobe lobe, vec3 direction) {
    float sum = 1.0 - dot(direction, lobe.axis) + lobe.width;
    float ratio = lobe.width * (2.0 + lobe.width) / sum;
    return ratio * ratio / (4.0 * PI * (1.0 + lobe.width) * sum);
}

vec3 sampleLobe(VersineLobe lobe, vec2 u) {
    float tail = lobe.width / (2.0 + lobe.width);
    float versine = min(lobe.width * (inversesqrt(mix(1.0, tail * tail, u.x)) - 1.0), 2.0);
    float sine = sqrt(max(versine * (2.0 - versine), 0.0));
    return orthonormalBasis(lobe.axis) * vec3(sine * onCircle(2.0 * PI * u.y), 1.0 - versine);
}

// A stored lobe holds the normals at which its light refracted and reflected, so it serves any direction of the light.
VersineLobe guideLobeForLight(GuideLobe stored, float eta, vec3 toLight, float baseVersine) {
    vec3 normal = octDecode(unpackUnorm2x12(stored.entryNormal));
    float cosOutside = dot(normal, toLight);
    float cosInside = sqrt(max(1.0 - (1.0 - cosOutside * cosOutside) / (eta * eta), 0.01));
    vec3 axis = normalize(toLight / eta + (cosInside - cosOutside / eta) * normal);
    bool isReflected = stored.mirrorNormal >= 0.0;
    if (isReflected) axis = reflect(axis, octDecode(unpackUnorm2x12(stored.mirrorNormal)));
    float weight = stored.weight * clamp(0.5 + 4.0 * cosOutside, 0.0, 1.0);
    return VersineLobe(axis, (isReflected ? REFLECTED_KERNEL : 1.0) * baseVersine + stored.width, weight, isReflected);
}

// With `samples`, replaces `direction` by a sample of the guide, and says whether its lobe is a reflected one.
// Returns the direction's solid-angle pdf: x over all lobes, and y over the reflected ones alone.
vec2 sampleOrEvalGuide(Medium medium, vec3 p, vec3 toLight, float baseVersine, bool samples, vec3 u,
    inout vec3 direction, out bool isReflected) {
    int cell = guideCellAt(medium, p);
    VersineLobe lobes[GUIDE_LOBES];
    VersineLobe defensive = VersineLobe(toLight, DEFENSIVE_WIDTH, DEFENSIVE_PROBABILITY, false), chosen = defensive;
    float weightSum = DEFENSIVE_PROBABILITY;
    for (int k = 0; k < GUIDE_LOBES; k++) {
        lobes[k] = guideLobeForLight(unpackGuideLobe(guideTexel(cell + 1 + k)), medium.eta, toLight, baseVersine);
        weightSum += lobes[k].weight;
    }
    float cdf = DEFENSIVE_PROBABILITY;
    for (int k = 0; k < GUIDE_LOBES; k++) {
        if (u.z * weightSum >= cdf && lobes[k].weight > 0.0) chosen = lobes[k];
        cdf += lobes[k].weight;
    }
    if (samples) direction = sampleLobe(chosen, u.xy);
    isReflected = chosen.isReflected;

    vec2 pdf = vec2(DEFENSIVE_PROBABILITY * lobePdf(defensive, direction), 0.0);
    for (int k = 0; k < GUIDE_LOBES; k++) {
        pdf += lobes[k].weight * lobePdf(lobes[k], direction) * vec2(1.0, lobes[k].isReflected);
    }
    return pdf / weightSum;
}
