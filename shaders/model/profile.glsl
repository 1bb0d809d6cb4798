// Looks up tabulated diffusion profiles (core/optics/profile.ts), and the distances at which to sample them.
#include "common/texels"

uniform sampler2D profiles;

vec4 profileTexel(int index) {
    return texelFetch(profiles, indexToTexel(index), 0);
}

// Knots are spaced logarithmically. The floor avoids log(0), and the clamp leaves a next knot to interpolate to.
float knotAt(float radius) {
    return clamp(log(max(radius, 1e-20) / float(MIN_PROFILE_RADIUS)) / float(LOG_STEP), 0.0, float(KNOTS) - 1.001);
}

// `first` is the texel at which the profile starts.
vec3 lookUpProfile(int first, float knot) {
    return mix(profileTexel(first + int(knot)).rgb, profileTexel(first + int(knot) + 1).rgb, fract(knot));
}

// The inverse CDF of a squared relative distance, as the edges of equally likely bins; see core/sphere/chords.ts.
float chordEdgeAt(int first, int bin) {
    return profileTexel(first + bin).a;
}
