#include "cloud/near-field-irradiance"

out vec4 irradiance;

void main() {
    GBufferSample seen = readGBuffer();
    if (!seen.covered) discard;
    irradiance = vec4(nearFieldIrradiance(seen), 1.0);
}
