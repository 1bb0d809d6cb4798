// Lights the surfaces of the visibility buffer: the shadow, reflection and combining passes in one.
#include "hybrid/reflections"
#include "hybrid/running-mean"

out vec4 mean;

void main() {
    Surface surface = visibleSurface();
    vec3 direction = cameraRayDirection(gl_FragCoord.xy);
    vec3 scattered = directLight(surface, -direction, false, surface.light < 0).reflected;
#if HAS_GLOSS
    if (hasReflectionRay(surface)) scattered += tracedReflection(surface, -direction);
#endif
    mean = meanWith(exitantRadiance(surface, direction, scattered));
}
