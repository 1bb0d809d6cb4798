// Looks up a radial model's tabulated diffusion profile; see core/optics/profile.ts.
#include "common/texels"

uniform sampler2D profile;

vec3 lookUpProfile(float radius) {
    // Knots are spaced logarithmically. The floor avoids log(0), and the clamp leaves a next knot to interpolate to.
    float knot = clamp(log(max(radius, 1e-20) / float(MIN_PROFILE_RADIUS)) / float(LOG_STEP),
        0.0, float(KNOTS) - 1.001);
    vec3 inner = texelFetch(profile, indexToTexel(int(knot)), 0).rgb;
    vec3 outer = texelFetch(profile, indexToTexel(int(knot) + 1), 0).rgb;
    return mix(inner, outer, fract(knot));
}
