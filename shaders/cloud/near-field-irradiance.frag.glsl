#include "cloud/near-field-irradiance"

out vec4 irradiance;

void main() {
    GBufferSample gBuffer = readGBuffer();
    if (!gBuffer.covered) discard;
    readPixelMedium();
    irradiance = vec4(nearFieldIrradiance(gBuffer), 1.0);
}
