// The environment as a rough surface reflects it, from the maps of lighting/prefilter.frag.glsl.
#include "layout/prefilter"
#include "lighting/environment"

// The environment by reflection direction: a stack of lat-long maps, for even steps of roughness up to 1.
uniform sampler2D prefilteredEnvironment;

// `mirrored` is the radiance from `direction` itself, which a roughness of 0 gives.
vec3 lookUpPrefiltered(vec3 direction, float roughness, vec3 mirrored) {
    ivec2 size = textureSize(prefilteredEnvironment, 0);
    float rows = float(size.y / PREFILTER_LEVELS);
    float level = float(PREFILTER_LEVELS) * roughness;
    vec2 coords = latLongTexelCoords(prefilteredEnvironment, direction);
    // The clamp keeps the bilinear filter from reading the next map of the stack.
    coords.y = clamp((coords.y + 0.5) / float(PREFILTER_LEVELS) - 0.5, 0.0, rows - 1.001);
    vec3 sum = max(1.0 - level, 0.0) * mirrored;
    for (int k = 0; k < PREFILTER_LEVELS; k++) {
        float weight = max(1.0 - abs(level - float(k + 1)), 0.0);
        ivec2 corner = ivec2(floor(coords)) + ivec2(0, k * size.y / PREFILTER_LEVELS);
        sum += weight * bilinear(prefilteredEnvironment, corner, fract(coords));
    }
    return sum;
}
