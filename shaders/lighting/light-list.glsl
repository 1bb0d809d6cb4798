// The directional lights that approximate the environment, in the map's own frame.
#include "common/texels"

uniform int lightCount;
uniform sampler2D lightDirections;
uniform sampler2D lightPowers;

vec3 listedLightDirection(int index) {
    return texelFetch(lightDirections, indexToTexel(index), 0).xyz;
}

vec3 listedLightPower(int index) {
    return texelFetch(lightPowers, indexToTexel(index), 0).rgb;
}
