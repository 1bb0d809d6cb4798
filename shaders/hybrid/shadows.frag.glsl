// The shadow rays of each covered pixel, and the direct light that they let through.
#include "hybrid/direct-lighting"

uniform sampler2D previousDirect, previousEntering;
// Their fourth numbers are those of Lit's `arriving`.
layout(location = 0) out vec4 direct;
layout(location = 1) out vec4 entering;

void main() {
    if (readGObject() < 0) discard;
    Surface surface = readGBufferSurface();
    DirectLighting lit = directLight(surface, -cameraRayDirection(gl_FragCoord.xy), false, surface.light < 0);
    direct = vec4(lit.reflected, lit.arriving.x);
    entering = vec4(lit.entering, lit.arriving.y);
    if (firstLight == 0) return;
    direct += fetchPixel(previousDirect);
    entering += fetchPixel(previousEntering);
}
