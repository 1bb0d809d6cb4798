// Fills the pixels that hybrid/shade.frag leaves out.
#include "hybrid/running-mean"
#include "hybrid/shading"

out vec4 mean;

void main() {
    mean = meanWith(evalBackground(cameraRayDirection(gl_FragCoord.xy)));
}
