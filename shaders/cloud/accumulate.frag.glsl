// Turns a gathered sum into radiance, and adds it to the running mean of the pixel's samples.
#include "common/constants"
#include "common/finite"
#include "lighting/environment"
#include "optics/fresnel"
#include "cloud/entering"

uniform sampler2D sums;
uniform sampler2D previous;
uniform vec3 core;
uniform float meanTransmittance;
uniform bool hasLowOrders, hasCoat;
uniform sampler2D lowOrders, coat;
out vec4 mean;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Seen seen = seenHere();
    vec3 radiance = SHOWS_MORE == 0 ? vec3(0.0) : backgroundAlong(rayThrough(gl_FragCoord.xy));
    if (seen.covered) {
        float cosine = min(abs(dot(seen.normal, normalize(eye - seen.position))), 1.0);
        float leaving = fresnelTransmittance(cosine, eta) / (PI * meanTransmittance);
        vec3 sum = texelFetch(sums, pixel, 0).rgb;
#if ADDS_CORE
        sum += core * enteringAt(seen);
#endif
        radiance = finiteSample(leaving * sum);
#if SHOWS_MORE
        if (mirrorsEnvironment) radiance += (1.0 - fresnelTransmittance(cosine, eta)) * lookAlong(radianceMap, reflect(normalize(seen.position - eye), seen.normal));
        if (hasLowOrders) radiance += texelFetch(lowOrders, pixel, 0).rgb;
        if (hasCoat) radiance += texelFetch(coat, pixel, 0).rgb;
#endif
    }
    vec3 before = sampleIndex == 0 ? radiance : texelFetch(previous, pixel, 0).rgb;
    mean = vec4(before + (radiance - before) / float(sampleIndex + 1), 1.0);
}
