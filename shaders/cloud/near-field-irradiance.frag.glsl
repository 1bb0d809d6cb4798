#include "cloud/medium"
#include "cloud/near-field-irradiance"

out vec4 irradiance;

void main() {
    GBufferSample gBuffer = readGBuffer();
    if (!gBuffer.covered) discard;
    readPixelMedium();
    irradiance = vec4(nearFieldIrradiance(gBuffer, nearFieldMedianRadius()), 1.0);
}
