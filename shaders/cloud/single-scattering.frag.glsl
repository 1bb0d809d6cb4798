// Light that scatters once or not at all: sections 2.6.1 and 2.6.2 of Bitterli (2013).
#include "common/finite"
#include "common/hash"
#include "lighting/light-list"
#include "mesh/intersect"
#include "optics/phase"
#include "cloud/light"
#include "cloud/g-buffer"

const int SCATTER_SAMPLES = 4, CROSSINGS = 4;
const float RAY_EPSILON = 1e-5;

uniform bool isOccluded;
uniform vec3 sigmaS, sigmaT;  // for each unit of the world
uniform float g;
uniform int sampleIndex;
// Alpha says that the pixel is complete.
out vec4 radiance;

bool isShadowed(vec3 position, vec3 normal, vec3 direction) {
    vec3 unused;
    return isOccluded && intersectMesh(normalOffset(position, normal), direction, -1.0, unused) < T_INF;
}

// The environment, seen through the object and by its first few reflections inside.
vec3 reducedRadiance(vec3 position, vec3 direction) {
    vec3 sum = vec3(0.0), throughput = vec3(1.0), normal;
    for (int crossing = 0; crossing < CROSSINGS; crossing++) {
        float reach = intersectMesh(position, direction, 1.0, normal);
        if (reach == T_INF) break;
        position += reach * direction;
        throughput *= exp(-sigmaT * reach);
        float leaving = fresnelTransmittance(clamp(dot(direction, normal), 0.0, 1.0), 1.0 / eta);
        vec3 outside = refract(direction, -normal, eta);
        if (leaving > 0.0 && !isShadowed(position, normal, outside)) {
            sum += throughput * leaving * lookUpLatLong(radianceMap, outside);
        }
        throughput *= 1.0 - leaving;
        direction = reflect(direction, normal);
        position -= RAY_EPSILON * normal;
    }
    return sum;
}

// As in Jensen et al. (2001), the ray to the light is not refracted, but its length is corrected as if the
// surface were flat. Distances are drawn for each channel in turn, and weighted by the mean of their pdfs.
vec3 singleScatteredRadiance(vec3 position, vec3 direction) {
    vec3 normal, sum = vec3(0.0);
    float reach = intersectMesh(position, direction, 1.0, normal);
    if (reach == T_INF) return sum;
    vec3 rate = max(sigmaT, 0.01 / reach), within = 1.0 - exp(-rate * reach);
    uint shift = hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y)));
    for (int k = 0; k < SCATTER_SAMPLES; k++) {
        uint index = uint(sampleIndex * SCATTER_SAMPLES + k);
        float u = 3.0 * unitFloat(shift + index * 0x9e3779b9u);
        int channel = min(int(u), 2);
        float s = -log(1.0 - fract(u) * within[channel]) / rate[channel];
        int light = int((hash(shift) + index) % uint(lightCount));
        vec3 wi = hasEnvironment ? mapToWorld * listedLightDirection(light) : toLight;

        float depth = intersectMesh(position + s * direction, wi, 1.0, normal);
        float cosine = min(dot(normal, wi), 1.0);
        vec3 inside = refract(-wi, normal, 1.0 / eta);
        float inner = -dot(inside, normal);
        if (depth == T_INF || cosine <= 0.0 || inner <= 0.0) continue;
        vec3 entry = position + s * direction + depth * wi;
        vec3 entering = hasEnvironment
            ? listedLightPower(light) * cosine * fresnelTransmittance(cosine, eta)
                * float(!isShadowed(entry, normal, wi))
            : irradianceAt(entry, normal, 0.0, fract(7.0 * u));
        vec3 attenuated = entering / inner * exp(-sigmaT * (s + depth * cosine / inner));
        float pdf = dot(rate * exp(-rate * s) / within, vec3(1.0 / 3.0));
        sum += sigmaS * henyeyGreenstein(-dot(inside, direction), g) * attenuated / pdf;
    }
    // Radiance is spread over a wider cone as it leaves.
    return sum / (float(SCATTER_SAMPLES) * eta * eta);
}

void main() {
    GBufferSample seen = readGBuffer();
    vec3 ray = normalize(seen.position - eye);
    vec3 direction = refract(ray, seen.normal, 1.0 / eta);
    radiance = vec4(vec3(0.0), -1.0);
    if (!seen.covered || seen.facing < 0.0 || direction == vec3(0.0)) return;
    vec3 start = seen.position - RAY_EPSILON * seen.normal;
#if REDUCED_RADIANCE
    radiance.rgb += reducedRadiance(start, direction);
#endif
#if SINGLE_SCATTERING
    radiance.rgb += singleScatteredRadiance(start, direction);
#endif
    radiance.rgb = finiteSample(radiance.rgb * fresnelTransmittance(min(abs(dot(ray, seen.normal)), 1.0), eta));
}
