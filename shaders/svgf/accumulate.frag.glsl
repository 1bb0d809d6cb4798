// Blends a frame into its history, and estimates the variance that is left (Schied et al. 2017, section 4.2).
#include "svgf/guide"

const int RADIUS = 2;

uniform float maxHistoryLength;
uniform sampler2D lights, histories, previousMoments, guides;
layout(location = 0) out vec4 history;
layout(location = 1) out vec4 moments;
layout(location = 2) out vec4 guide;
// Alpha is its variance.
layout(location = 3) out vec4 signal;

void main() {
    guide = fetchPixel(guides);
    vec3 normal = octDecode(guide.xy);
    // Over the same surface nearby, each with its count: this frame's brightness, and its change from the history.
    vec3 present = vec3(0.0), change = vec3(0.0), usual = vec3(0.0);
    float brightestOther = 0.0;
    for (int k = 0; k < (2 * RADIUS + 1) * (2 * RADIUS + 1) && guide.z > 0.0; k++) {
        ivec2 pixel = ivec2(gl_FragCoord.xy) + ivec2(k % (2 * RADIUS + 1), k / (2 * RADIUS + 1)) - RADIUS;
        vec4 other = texelFetch(guides, pixel, 0);
        if (!isWithin(guides, pixel) || other.z != guide.z || dot(octDecode(other.xy), normal) < 0.7) continue;
        vec2 before = texelFetch(previousMoments, pixel, 0).xy;
        float frames = texelFetch(histories, pixel, 0).a, now = brightness(texelFetch(lights, pixel, 0).rgb);
        if (pixel != ivec2(gl_FragCoord.xy)) brightestOther = max(brightestOther, now);
        present += vec3(now, now * now, 1.0);
        if (frames > 0.0) change += vec3(now - before.x, (now - before.x) * (now - before.x), 1.0);
        if (frames > 1.5) usual += vec3(max(before.y - before.x * before.x, 0.0) * frames, frames - 1.0, 0.0);
    }
    present.xy /= max(present.z, 1.0);
    change.xy /= max(change.z, 1.0);
    float spatial = max(present.y - present.x * present.x, 0.0), temporal = usual.x / max(usual.y, 1.0);

    // Shadows and reflections move with no motion vector.
    // Where the light has changed by more than noise explains, its history goes.
    float noise = max(change.y - change.x * change.x, temporal) / max(change.z, 1.0);
    float trust = 1.0 - smoothstep(2.0, 3.5, abs(change.x) * inversesqrt(noise + 1e-20));
    vec4 previous = fetchPixel(histories);
    vec3 light = fetchPixel(lights).rgb;
    // Nor may one pixel's history be far from all that lies around it now.
    float spread = spatial + 0.25 * temporal + 1e-6 * present.y + 1e-20;
    float stray = abs(brightness(previous.rgb) - present.x) * inversesqrt(spread);
    trust *= 1.0 - smoothstep(2.0, 4.0, stray);
    float frames = 1.0 + trust * trust * min(previous.a, (maxHistoryLength - 1.0) * (1.0 - mirrorSharpness()));
    float now = brightness(light);

    history = vec4(mix(previous.rgb, light, 1.0 / frames), frames);
    moments = vec4(mix(fetchPixel(previousMoments).xy, vec2(now, now * now), 1.0 / frames), 0.0, 0.0);
    float variance = usual.y > 2.0 * present.z ? min(0.5 * (temporal + change.y), max(spatial, temporal)) : spatial;
    // A pixel that outshines all around it is a lucky path, and must be spread.
    float excess = max(brightness(history.rgb) - brightestOther, 0.0);
    signal = vec4(history.rgb, variance / frames + 16.0 * excess * excess);
}
