// The lit picture that the screen-space techniques blur: each pixel's transmitted irradiance.
#include "cloud/g-buffer"
#include "cloud/light"
#include "cloud/occlusion-sums"
#include "techniques/pixel-random"

out vec4 irradiance;

void main() {
    GBufferSample pixel = readGBuffer();
    irradiance = vec4(0.0);
    if (!pixel.covered) return;
#if PLAIN_DIRECTIONAL_LIGHT
    irradiance.rgb = vec3(directionalIrradiance(pixel.position, pixel.normal, 0.0, shadowRotation()));
#else
    irradiance.rgb = irradianceAt(pixel.position, pixel.normal, 0.0, shadowRotation())
        * unoccludedFraction(ivec2(gl_FragCoord.xy));
#endif
}
