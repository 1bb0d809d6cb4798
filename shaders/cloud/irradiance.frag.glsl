// One texel for each point.
#include "common/hash"
#include "cloud/light"
#include "cloud/points"

out vec4 irradiance;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec3 position = texelFetch(pointPositions, texel, 0).xyz;
    vec3 normal = texelFetch(pointNormals, texel, 0).xyz;
    float turn = unitFloat(hash(uint(listIndex(gl_FragCoord.xy))));
    irradiance = vec4(irradianceAt(position, normal, spacing, turn), 1.0);
}
