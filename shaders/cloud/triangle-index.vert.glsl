// A flat varying comes from a triangle's last vertex. So each triangle has its own copy of that one, after the mesh's.
uniform mat4 worldToClip;
uniform int sharedVertices;
in vec3 position;
flat out int triangle;

void main() {
    triangle = gl_VertexID - sharedVertices;
    gl_Position = worldToClip * vec4(position, 1.0);
}
