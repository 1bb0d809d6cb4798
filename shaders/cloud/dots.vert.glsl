// One dot for each irradiance sample, as bright as a white diffuse surface would be.
#include "common/constants"
#include "cloud/points"

uniform mat4 worldToClip;
uniform vec3 eye;
uniform float pixelAngle;
out vec3 dotColor;

void main() {
    ivec2 texel = indexToTexel(gl_VertexID);
    vec3 position = cloudPointAt(texel).position;
    dotColor = texelFetch(pointIrradiance, texel, 0).rgb / PI;
    // The dot is moved towards the eye, or the surface would hide half of it.
    gl_Position = worldToClip * vec4(position + spacing * normalize(eye - position), 1.0);
    gl_PointSize = max(0.7 * spacing / (pixelAngle * gl_Position.w), 1.0);
}
