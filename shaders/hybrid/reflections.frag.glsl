// Adds one batch of lights to the reflection at each pixel of the G-buffer.
#include "hybrid/reflections"

uniform sampler2D previousDirect;
out vec4 reflection;

void main() {
    Surface surface = visibleSurface();
    if (readGObject() < 0 || !hasReflectionRay(surface)) discard;
    reflection = vec4(tracedReflection(surface, -cameraRayDirection(gl_FragCoord.xy)), 1.0);
    if (firstLight > 0) reflection.rgb += fetchPixel(previousDirect).rgb;
}
