// Reads the sums that cloud/occlusion.frag.glsl wrote.
uniform bool isOccluded;
uniform sampler2D shadowedSums;
uniform sampler2D unshadowedSums;

// A ratio estimator of shadowed over unshadowed light, so an unoccluded point has no noise.
vec3 unoccludedFraction(ivec2 texel) {
    // The 1e-20 turns 0 / 0 into 1.
    vec4 sums = texelFetch(shadowedSums, texel, 0) + 1e-20;
    vec3 unshadowed = vec3(sums.a, texelFetch(unshadowedSums, texel, 0).rg + 1e-20);
    return isOccluded ? sums.rgb / unshadowed : vec3(1.0);
}
