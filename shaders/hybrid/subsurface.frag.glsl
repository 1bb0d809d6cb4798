// Converts the exitance gathered from one object's point cloud into radiance, and leaves all other pixels as they are.
#include "cloud/g-buffer"
#include "cloud/medium"
#include "common/constants"
#include "common/finite"
#include "optics/fresnel"

uniform sampler2D sums;
uniform float eta, meanTransmittance;
out vec4 radiance;

void main() {
    GBufferSample gBuffer = readGBuffer();
    if (!gBuffer.covered) discard;
    float cosThetaO = min(abs(dot(gBuffer.normal, cameraRayDirection(gl_FragCoord.xy))), 1.0);
    readPixelMedium();
    vec3 exitance = exitanceOf(texelFetch(sums, ivec2(gl_FragCoord.xy), 0).rgb);
    radiance = vec4(finiteSample(exitance * fresnelTransmittance(cosThetaO, eta) / (PI * meanTransmittance)), 1.0);
}
