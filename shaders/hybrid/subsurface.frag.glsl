// Turns what was gathered from one object's cloud into radiance, and leaves all other pixels as they are.
#include "cloud/g-buffer"
#include "common/constants"
#include "common/finite"
#include "optics/fresnel"

uniform sampler2D sums;
uniform float eta, meanTransmittance;
out vec4 radiance;

void main() {
    GBufferSample seen = readGBuffer();
    if (!seen.covered) discard;
    float cosine = min(abs(dot(seen.normal, cameraRayDirection(gl_FragCoord.xy))), 1.0);
    vec3 exitance = texelFetch(sums, ivec2(gl_FragCoord.xy), 0).rgb;
    radiance = vec4(finiteSample(exitance * fresnelTransmittance(cosine, eta) / (PI * meanTransmittance)), 1.0);
}
