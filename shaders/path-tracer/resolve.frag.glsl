// Divides each pixel's radiance sum by its sample count.
// With a `surveySide` it instead copies a grid of evenly spread pixels unchanged, for measuring progress.
#include "layout/path-state"

uniform sampler2D radianceSums;
uniform float surveySide;
out vec4 radiance;

void main() {
    vec2 pixelStride = surveySide > 0.0 ? vec2(textureSize(radianceSums, 0)) / surveySide : vec2(1.0);
    vec4 texel = texelFetch(radianceSums, ivec2(gl_FragCoord.xy * pixelStride), 0);
    PathState state = unpackPathState(texel, vec4(0.0), vec4(0.0), vec4(0.0));
    radiance = surveySide > 0.0 ? texel : vec4(state.radiance / max(abs(state.signedSamples), 1.0), 1.0);
}
