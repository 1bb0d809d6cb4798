// A radial model from its table; see core/optics/profile.ts.
#include "common/texels"

uniform sampler2D profile;

vec3 lookUpProfile(float radius) {
    float knot = clamp(log(max(radius, 1e-20) / float(MIN_PROFILE_RADIUS)) / float(LOG_STEP),
        0.0, float(KNOTS) - 1.001);
    vec3 inner = texelFetch(profile, indexToTexel(int(knot)), 0).rgb;
    vec3 outer = texelFetch(profile, indexToTexel(int(knot) + 1), 0).rgb;
    return mix(inner, outer, fract(knot));
}
