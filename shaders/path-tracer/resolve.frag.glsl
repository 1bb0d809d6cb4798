// Divides each pixel's radiance sum by its sample count.
// With a `surveySide` it instead copies a grid of evenly spread pixels unchanged, for measuring progress.
#include "layout/path-state"

uniform sampler2D totals;
uniform float surveySide;
out vec4 radiance;

void main() {
    vec2 pixelStride = surveySide > 0.0 ? vec2(textureSize(totals, 0)) / surveySide : vec2(1.0);
    vec4 total = texelFetch(totals, ivec2(gl_FragCoord.xy * pixelStride), 0);
    PathState state = unpackPathState(total, vec4(0.0), vec4(0.0), vec4(0.0));
    radiance = surveySide > 0.0 ? total : vec4(state.radiance / max(abs(state.signedSamples), 1.0), 1.0);
}
