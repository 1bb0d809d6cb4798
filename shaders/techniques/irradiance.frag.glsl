// The lit picture that the screen-space techniques blur: each pixel's transmitted irradiance.
#include "cloud/near-field-irradiance"
#include "cloud/occlusion-sums"

out vec4 irradiance;

void main() {
    GBufferSample gBuffer = readGBuffer();
    irradiance = vec4(0.0);
    if (!gBuffer.covered) return;
    irradiance.rgb = nearFieldIrradiance(gBuffer, 0.0);
#if !PLAIN_DIRECTIONAL_LIGHT
    irradiance.rgb *= unoccludedFraction(ivec2(gl_FragCoord.xy));
#endif
}
