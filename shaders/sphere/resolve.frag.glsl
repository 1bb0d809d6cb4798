// Converts the sums to mean radiance, and adds the background for the samples that missed the sphere.
#include "layout/sphere"
#include "lighting/environment"
#include "optics/fresnel"
#include "sphere/hit"

uniform sampler2D sums;
// The paths of each pixel, three for each sample. If this is 0, each pixel has its own count in `counters`.
uniform float paths;
uniform sampler2D counters;
uniform float eta;
// The optical depth of the sphere's radius.
uniform vec3 opticalRadius;
uniform bool hasCoat;
uniform sampler2D coat;
out vec4 radiance;

// The environment that the sphere reflects, or transmits unscattered.
// All chords of one ray have the same length and angle of incidence, so one Fresnel term serves them all.
vec3 reducedRadiance(vec3 ray) {
    vec3 p;
    if (!intersectSphere(2.0 * eye, ray, p)) return lookUpLatLong(radianceMap, ray);
    float Ft = fresnelTransmittance(min(-dot(ray, p), 1.0), eta);
    vec3 sum = (1.0 - Ft) * lookUpLatLong(radianceMap, reflect(ray, p));
    vec3 d = refract(ray, p, 1.0 / eta);
    vec3 throughput = vec3(Ft);
    for (; throughput.r + throughput.g + throughput.b > 1e-3 && Ft > 0.01; throughput *= 1.0 - Ft) {
        float chord = -2.0 * dot(d, p);
        p = normalize(p + chord * d);
        throughput *= exp(-opticalRadius * chord);
        sum += throughput * Ft * lookUpLatLong(radianceMap, refract(d, -p, eta));
        d = reflect(d, p);
    }
    return sum;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    // All three tracers write the two sums as the SpherePath holds them.
    vec4 sum = texelFetch(sums, pixel, 0);
    SpherePath path = unpackSpherePath(vec4(0.0), vec4(0.0), sum, texelFetch(counters, pixel, 0));
    float count = max(paths > 0.0 ? paths : path.pathsBegun, 1.0);
    // A pixel's paths go green, blue, red, so early on the channels have had different numbers of them.
    vec3 samples = max(floor((count + vec3(0.5, 2.5, 1.5)) / 3.0), 1.0);
    vec3 ray = cameraRayDirection(gl_FragCoord.xy);
    float coverage = -(1.0 + path.signedHits) / count;
    radiance = vec4(path.radiance / samples + (1.0 - coverage) * lookUpBackground(ray), 1.0);
    if (mirrorsEnvironment) radiance.rgb += coverage * reducedRadiance(ray);
    if (hasCoat) radiance.rgb += texelFetch(coat, pixel, 0).rgb;
}
