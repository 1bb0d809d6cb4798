// Directional lights that stand for the environment, in the map's own frame.
#include "common/texels"

uniform int lightCount;
uniform sampler2D lightDirections;
uniform sampler2D lightPowers;

vec3 listedDirection(int index) {
    return texelFetch(lightDirections, listTexel(index), 0).xyz;
}

vec3 listedPower(int index) {
    return texelFetch(lightPowers, listTexel(index), 0).rgb;
}
