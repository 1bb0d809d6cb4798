// From sums to radiance, with the background where samples missed the sphere.
#include "common/camera"
#include "lighting/environment"

uniform sampler2D sums;
// Three for each sample. If it is 0, each pixel has its own count.
uniform float paths;
uniform sampler2D counters;
out vec4 radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 sum = texelFetch(sums, pixel, 0);
    float count = max(paths > 0.0 ? paths : texelFetch(counters, pixel, 0).x, 1.0);
    // A pixel's paths go green, blue, red, so early on the channels have had different numbers of them.
    vec3 samples = max(floor((count + vec3(0.5, 2.5, 1.5)) / 3.0), 1.0);
    radiance = vec4(sum.rgb / samples + (1.0 + (1.0 + sum.a) / count) * backgroundAlong(rayThrough(gl_FragCoord.xy)), 1.0);
}
