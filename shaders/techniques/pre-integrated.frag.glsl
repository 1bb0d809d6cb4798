// Shades each pixel as a point of the sphere that has its curvature (Penner and Borshukov 2011), from the table of
// core/techniques/pre-integrated-lut.ts.
#include "cloud/occlusion-sums"
#include "lighting/light-list"
#include "techniques/pixel-random"
#include "techniques/transmission"

// The directions of an environment that each antialiasing sample looks up.
const int DIRECTIONS = 32;
// Thickness and curvature are both rough, so a part counts as thinner than its sphere only below this fraction.
const float THINNER = 0.85;
const float MAX_RADIUS = float(LUT_MAX_RADIUS);

uniform sampler2D lut;
uniform int lutSize;
out vec4 sum;

vec3 lookUpLut(float cosThetaI, float radius) {
    vec2 uv = vec2(0.5 + 0.5 * cosThetaI, log2(MAX_RADIUS * profileStretch() / radius) / float(LUT_OCTAVES));
    vec2 texel = clamp(uv * float(lutSize) - 0.5, 0.0, float(lutSize) - 1.001), t = fract(texel);
    int x = int(texel.x), y = int(texel.y);
    return mix(mix(tableAt(lut, x, y), tableAt(lut, x + 1, y), t.x),
        mix(tableAt(lut, x, y + 1), tableAt(lut, x + 1, y + 1), t.x), t.y);
}

// The table already has the sphere's own shadow, so past the terminator the shadow map is read at that terminator. The
// point is lifted by half its sagitta, since the surface may be flatter further on.
float castShadow(vec3 position, vec3 normal, float radius) {
    float cosThetaI = dot(normal, toLight), sinThetaI = length(cross(normal, toLight));
    if (cosThetaI < 0.0) {
        vec3 terminator = sinThetaI > 1e-4 ? (normal - cosThetaI * toLight) / sinThetaI : orthonormalBasis(toLight)[0];
        position += radius * ((1.5 - 0.5 * sinThetaI) * terminator - normal);
        normal = terminator;
    }
    return visibility(position, normal, 0.0, shadowRotation());
}

vec3 inDirectionalLight(GBufferSample pixel, float radius) {
    vec3 normal = twoSided && dot(pixel.normal, toLight) < 0.0 ? -pixel.normal : pixel.normal;
    float cosThetaI = dot(normal, toLight), shadow = castShadow(pixel.position, normal, radius);
    vec3 light = shadow * lookUpLut(cosThetaI, radius) * goboAt(pixel.position, 0.0);
#if TRANSMISSION
    // The table has the light that crosses the sphere, so only what a thinner part lets through is added.
    vec3 counted = shadow * slabTransmittance(THINNER * 2.0 * radius * max(-cosThetaI, 0.0));
    light += max(slabTransmittance(thicknessAt(pixel)) - counted, 0.0) * irradianceFromBehind(pixel);
#endif
    return light;
}

// The irradiance map is a control variate, so only the difference that scattering makes is sampled.
vec3 inEnvironment(GBufferSample pixel, float radius) {
    vec3 total = energyWithin(2.0 * radius), normal = pixel.normal * mapToWorld, difference = vec3(0.0);
    for (int k = 0; k < DIRECTIONS; k++) {
        int light = (sampleIndex * DIRECTIONS + k) % lightCount;
        float cosThetaI = dot(normal, listedLightDirection(light)), lit = clamp(cosThetaI, 0.0, 1.0);
        difference += listedLightPower(light) * (lookUpLut(cosThetaI, radius) - total * lit * fresnelTransmittance(lit, eta));
    }
    vec3 light = total * lookUpLatLong(irradianceMap, pixel.normal) + difference / float(DIRECTIONS);
    return max(light, 0.0) * unoccludedFraction(ivec2(gl_FragCoord.xy));
}

void main() {
    GBufferSample pixel = readGBuffer();
    sum = vec4(0.0);
    if (!pixel.covered) return;
    readPixelMedium();
    float curvature = texelFetch(gBufferPositions, ivec2(gl_FragCoord.xy), 0).w - 1.0;
    float radius = 1.0 / max(curvature, 1.0 / MAX_RADIUS);
#if IN_ENVIRONMENT
    sum.rgb = inEnvironment(pixel, radius);
#else
    sum.rgb = inDirectionalLight(pixel, radius);
#endif
}
