// Single scattering and reduced (unscattered) radiance: sections 2.6.1 and 2.6.2 of Bitterli (2013).
#include "common/finite"
#include "common/hash"
#include "lighting/light-list"
#include "mesh/intersect"
#include "optics/phase"
#include "cloud/light"
#include "cloud/g-buffer"
#include "cloud/medium"

const int SCATTER_SAMPLES = 4, CROSSINGS = 4;
const float RAY_EPSILON = 1e-5;

uniform bool isOccluded;
// The coefficients are per world unit.
#ifdef MAPPED
uniform float mmPerUnit;
vec3 sigmaS, sigmaT;
#else
uniform vec3 sigmaS, sigmaT;
#endif
uniform float g;
uniform int sampleIndex;
// Alpha is always -1, which marks the pixel as complete.
out vec4 radiance;

bool isShadowed(vec3 position, vec3 normal, vec3 direction) {
    vec3 unused;
    return isOccluded && intersectMesh(normalOffset(position, normal), direction, -1.0, unused) < T_INF;
}

// The environment, seen through the object and by its first few reflections inside.
vec3 reducedRadiance(vec3 position, vec3 direction) {
    vec3 sum = vec3(0.0), throughput = vec3(1.0), normal;
    for (int crossing = 0; crossing < CROSSINGS; crossing++) {
        float t = intersectMesh(position, direction, 1.0, normal);
        if (t == T_INF) break;
        position += t * direction;
        throughput *= exp(-sigmaT * t);
        float Ft = fresnelTransmittance(clamp(dot(direction, normal), 0.0, 1.0), 1.0 / eta);
        vec3 refracted = refract(direction, -normal, eta);
        if (Ft > 0.0 && !isShadowed(position, normal, refracted)) {
            sum += throughput * Ft * lookUpLatLong(radianceMap, refracted);
        }
        throughput *= 1.0 - Ft;
        direction = reflect(direction, normal);
        position -= RAY_EPSILON * normal;
    }
    return sum;
}

// As in Jensen et al. (2001), the shadow ray is not refracted, but its length is corrected as if the surface were flat.
// Distances are sampled for each channel in turn, and divided by the mean of the channels' pdfs (spectral MIS).
vec3 singleScatteredRadiance(vec3 position, vec3 direction) {
    vec3 normal, sum = vec3(0.0);
    float tMax = intersectMesh(position, direction, 1.0, normal);
    if (tMax == T_INF) return sum;
    // The pdf is an exponential truncated at the exit. The floor keeps 1 − exp() precise in a nearly clear medium.
    vec3 rate = max(sigmaT, 0.01 / tMax), cdfAtExit = 1.0 - exp(-rate * tMax);
    uint shift = hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y)));
    for (int k = 0; k < SCATTER_SAMPLES; k++) {
        uint index = uint(sampleIndex * SCATTER_SAMPLES + k);
        float u = 3.0 * unitFloat(shift + index * 0x9e3779b9u);
        int channel = min(int(u), 2);
        float s = -log(1.0 - fract(u) * cdfAtExit[channel]) / rate[channel];
        int light = int((hash(shift) + index) % uint(lightCount));
        vec3 wi = hasEnvironment ? mapToWorld * listedLightDirection(light) : toLight;

        float depth = intersectMesh(position + s * direction, wi, 1.0, normal);
        float cosOutside = min(dot(normal, wi), 1.0);
        vec3 refracted = refract(-wi, normal, 1.0 / eta);
        float cosInside = -dot(refracted, normal);
        if (depth == T_INF || cosOutside <= 0.0 || cosInside <= 0.0) continue;
        vec3 entry = position + s * direction + depth * wi;
        vec3 transmitted = hasEnvironment
            ? listedLightPower(light) * cosOutside * fresnelTransmittance(cosOutside, eta)
                * float(!isShadowed(entry, normal, wi))
            : irradianceAt(entry, normal, 0.0, fract(7.0 * u));
        vec3 attenuated = transmitted / cosInside * exp(-sigmaT * (s + depth * cosOutside / cosInside));
        float pdf = dot(rate * exp(-rate * s) / cdfAtExit, vec3(1.0 / 3.0));
        sum += sigmaS * henyeyGreenstein(-dot(refracted, direction), g) * attenuated / pdf;
    }
    // Radiance falls by η² as it leaves the medium, since it spreads over a wider solid angle.
    return sum / (float(SCATTER_SAMPLES) * eta * eta);
}

void main() {
    GBufferSample gBuffer = readGBuffer();
    vec3 ray = normalize(gBuffer.position - eye);
    vec3 direction = refract(ray, gBuffer.normal, 1.0 / eta);
    radiance = vec4(vec3(0.0), -1.0);
    if (!gBuffer.covered || gBuffer.facing < 0.0 || direction == vec3(0.0)) return;
    vec3 start = gBuffer.position - RAY_EPSILON * gBuffer.normal;
#ifdef MAPPED
    readPixelMedium();
    vec3 sigmaA;
    pixelCoefficients(sigmaA, sigmaS);
    sigmaS *= mmPerUnit;
    sigmaT = mmPerUnit * sigmaA + sigmaS;
#endif
#if REDUCED_RADIANCE
    radiance.rgb += reducedRadiance(start, direction);
#endif
#if SINGLE_SCATTERING
    radiance.rgb += singleScatteredRadiance(start, direction);
#endif
    radiance.rgb = finiteSample(radiance.rgb * fresnelTransmittance(min(abs(dot(ray, gBuffer.normal)), 1.0), eta));
}
