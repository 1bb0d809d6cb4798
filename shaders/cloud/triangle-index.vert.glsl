#include "cloud/triangles"

uniform mat4 worldToClip;
flat out int triangle;

void main() {
    triangle = gl_VertexID / 3;
    gl_Position = worldToClip * vec4(triangleFloats(triangle, gl_VertexID % 3).xyz, 1.0);
}
