// Turns a gathered sum into radiance, and adds it to the running mean of the pixel's samples.
#include "common/constants"
#include "common/finite"
#include "lighting/environment"
#include "optics/fresnel"
#include "lighting/prefiltered"
#include "cloud/coat-maps"
#include "cloud/medium"
#include "cloud/near-field-irradiance"

uniform sampler2D sums;
// Under a colour map, each pixel's near field as cloud/resolve-anchors.frag.glsl wrote it.
uniform sampler2D nearFields;
uniform sampler2D previous;
uniform float meanTransmittance;
uniform bool hasSingleScattering, hasCoat;
uniform sampler2D singleScattering, coat;
out vec4 mean;

vec3 mirroredEnvironment(GBufferSample gBuffer) {
    vec4 finish = coatNormalAndRoughness(gBuffer);
    vec3 ray = normalize(gBuffer.position - eye), mirrored = reflect(ray, finish.xyz);
    float cosTheta = min(abs(dot(finish.xyz, ray)), 1.0);
    vec3 radiance = lookUpLatLong(radianceMap, mirrored);
#if HAS_COAT_MAPS
    if (finish.w > 0.0) radiance = lookUpPrefiltered(mirrored, finish.w, radiance);
#endif
    return (1.0 - fresnelTransmittance(cosTheta, eta)) * radiance;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    GBufferSample gBuffer = readGBuffer();
    vec3 radiance = HAS_EXTRA_TERMS == 0 ? vec3(0.0) : lookUpBackground(cameraRayDirection(gl_FragCoord.xy));
    if (gBuffer.covered) {
        float cosThetaO = min(abs(dot(gBuffer.normal, normalize(eye - gBuffer.position))), 1.0);
        float exitWeight = fresnelTransmittance(cosThetaO, eta) / (PI * meanTransmittance);
        readPixelMedium();
        vec3 sum = texelFetch(sums, pixel, 0).rgb;
#if ADDS_NEAR_FIELD && defined(MAPPED)
        vec4 nearField = texelFetch(nearFields, pixel, 0);
        sum += nearField.rgb * nearFieldIrradiance(gBuffer, nearField.a);
#elif ADDS_NEAR_FIELD
        sum += nearField * nearFieldIrradiance(gBuffer, nearFieldRadius);
#endif
        radiance = finiteSample(exitWeight * exitanceOf(sum));
#if HAS_EXTRA_TERMS
        if (mirrorsEnvironment) radiance += mirroredEnvironment(gBuffer);
        if (hasSingleScattering) radiance += texelFetch(singleScattering, pixel, 0).rgb;
        if (hasCoat) radiance += texelFetch(coat, pixel, 0).rgb;
#endif
    }
    vec3 previousMean = sampleIndex == 0 ? radiance : texelFetch(previous, pixel, 0).rgb;
    mean = vec4(previousMean + (radiance - previousMean) / float(sampleIndex + 1), 1.0);
}
