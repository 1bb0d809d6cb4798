// One level of the à-trous filter, which stops at edges and at differences that noise does not explain (Schied et al. 2017, section 4.3).
#include "common/camera"
#include "denoise/guide"

// In standard deviations.
const float TOLERANCE = 2.0;

uniform sampler2D signals, guides, noisy;
uniform int stride;
// The last level puts the colour back, and blends with the noisy picture by this. It is negative for the others.
uniform float strength;
out vec4 filtered;

vec3 positionAt(ivec2 pixel, float depth) {
    return depth * (rayCorner + (float(pixel.x) + 0.5) * rayAcross + (float(pixel.y) + 0.5) * rayUp);
}

void main() {
    ivec2 centre = ivec2(gl_FragCoord.xy);
    vec4 guide = here(guides), own = here(signals), sum = own;
    vec3 normal = unfolded(guide.xy), position = positionAt(centre, guide.w);
    float total = 1.0, slack = 0.5 * float(stride) * guide.w * length(rayUp);
    float sharpness = sharpnessHere(), stiffness = 64.0 * exp2(5.0 * sharpness), tolerance = TOLERANCE * (1.0 - 0.8 * sharpness);
    for (int k = 0; k < 8 && guide.z > 0.0; k++) {
        int place = k + k / 4;
        ivec2 offset = ivec2(place % 3, place / 3) - 1, pixel = centre + stride * offset;
        vec4 other = texelFetch(guides, pixel, 0), signal = texelFetch(signals, pixel, 0);
        if (!isWithin(guides, pixel) || other.z != guide.z) continue;
        float turn = 1.0 - dot(unfolded(other.xy), normal), rise = abs(dot(positionAt(pixel, other.w) - position, normal)) / slack;
        // Both pixels' variances count, so that each gives the other what it takes, and no energy is lost.
        float contrast = brightness(abs(signal.rgb - own.rgb)) * inversesqrt(signal.a + own.a + 1e-20) / tolerance;
        float weight = (offset.x * offset.y == 0 ? 0.6 : 0.36) * exp(-stiffness * turn - rise * rise - contrast);
        sum += weight * vec4(signal.rgb, weight * signal.a);
        total += weight;
    }
    filtered = sum / vec4(vec3(total), total * total);
    if (strength >= 0.0) filtered = vec4(mix(here(noisy).rgb, filtered.rgb * albedoHere(), strength), 1.0);
}
