// Computes the transmitted irradiance and its mean incident direction. Each texel is one normal of a lat-long map.
#include "common/constants"
#include "lighting/light-list"
#include "optics/fresnel"

uniform float eta;
uniform vec2 mapSize;
layout(location = 0) out vec4 irradiance;
layout(location = 1) out vec4 incidence;

void main() {
    vec2 angles = PI * gl_FragCoord.xy / mapSize * vec2(2.0, 1.0) - vec2(PI, 0.0);
    vec3 normal = vec3(sin(angles.y) * cos(angles.x), -cos(angles.y), sin(angles.y) * sin(angles.x));
    vec3 sum = vec3(0.0), moment = vec3(0.0);
    for (int i = 0; i < lightCount; i++) {
        vec3 direction = listedLightDirection(i);
        float cosTheta = clamp(dot(normal, direction), 0.0, 1.0);
        vec3 transmitted = listedLightPower(i) * cosTheta * fresnelTransmittance(cosTheta, eta);
        sum += transmitted;
        moment += dot(transmitted, vec3(1.0)) * direction;
    }
    irradiance = vec4(sum, 1.0);
    incidence = vec4(moment / max(dot(sum, vec3(1.0)), 1e-30), 1.0);
}
