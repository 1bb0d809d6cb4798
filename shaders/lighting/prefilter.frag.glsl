// Prefilters the environment with GGX lobes at normal incidence (Karis 2013), laid out for hybrid/shading.glsl.
#include "common/constants"
#include "layout/prefilter"
#include "lighting/light-list"

uniform vec2 mapSize;
out vec4 radiance;

void main() {
    float level = floor(gl_FragCoord.y / mapSize.y);
    float alpha = pow((level + 1.0) / float(PREFILTER_LEVELS), 2.0);
    vec2 angles = PI * vec2(2.0 * gl_FragCoord.x / mapSize.x - 1.0, gl_FragCoord.y / mapSize.y - level);
    vec3 axis = vec3(sin(angles.y) * cos(angles.x), -cos(angles.y), sin(angles.y) * sin(angles.x));
    vec3 sum = vec3(0.0);
    float a2 = alpha * alpha, k = 0.5 * (a2 - 1.0), c = 0.5 * (a2 + 1.0);
    for (int i = 0; i < lightCount; i++) {
        float cosTheta = max(dot(axis, listedLightDirection(i)), 0.0);
        float denominator = c + k * cosTheta;
        sum += listedLightPower(i) * cosTheta / (denominator * denominator);
    }
    // The filter weight's integral over the hemisphere. The closed form is 0 / 0 at the last level, where alpha is 1.
    float normalization = int(level) == PREFILTER_LEVELS - 1 ? PI : 2.0 * PI * (log(a2 / c) + c / a2 - 1.0) / (k * k);
    radiance = vec4(sum / normalization, 1.0);
}
