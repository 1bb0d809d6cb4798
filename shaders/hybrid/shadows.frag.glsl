// Traces each covered pixel's shadow rays, and adds up its direct lighting.
#include "hybrid/direct-lighting"

uniform sampler2D previousDirect, previousTransmitted;
// The alphas of these two outputs are the x and y of DirectLighting's `incident`.
layout(location = 0) out vec4 outDirect;
layout(location = 1) out vec4 outTransmitted;

void main() {
    if (readGObject() < 0) discard;
    Surface surface = visibleSurface();
    DirectLighting lighting = directLight(surface, -cameraRayDirection(gl_FragCoord.xy), false, surface.light < 0);
    outDirect = vec4(lighting.reflected, lighting.incident.x);
    outTransmitted = vec4(lighting.transmitted, lighting.incident.y);
    if (firstLight == 0) return;
    outDirect += fetchPixel(previousDirect);
    outTransmitted += fetchPixel(previousTransmitted);
}
