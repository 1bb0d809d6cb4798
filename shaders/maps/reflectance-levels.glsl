// The levels of core/maps/reflectance-levels.ts.
#include "layout/reflectance-levels"

// The fractional level of each channel. It is below the last level, so its floor and its fraction are a level and the
// weight of the next one.
vec3 levelOf(vec3 reflectance) {
    vec3 position = atanh(sqrt(clamp(reflectance, 0.0, 0.999)));
    return clamp((position - FIRST_LEVEL) / LEVEL_STEP, 0.0, float(REFLECTANCE_LEVELS) - 1.001);
}
