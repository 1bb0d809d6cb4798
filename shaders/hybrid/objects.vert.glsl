// Rasterizes a mesh's instances from the triangles that rays hit, or the back faces of another shape's bounding cube.
in vec3 position;
// Per instance: its matrix, its object and first triangle, and the object-space eye with the cube's height in w.
in mat4 toClip;
in vec2 numbers;
in vec4 localEye;
flat out vec2 objectAndTriangle;
out vec2 barycentrics;

void main() {
    vec3 local = position;
#if !HAS_MESHES
    // The faces come in the order +X, −X, +Y, −Y, +Z, −Z. A front face is culled by collapsing it to a point.
    int face = gl_VertexID / 6;
    local.y *= localEye.w;
    if ((localEye[face / 2] - local[face / 2]) * (0.5 - float(face & 1)) > 0.0) local = vec3(0.0);
#endif
    objectAndTriangle = numbers + vec2(0, gl_VertexID / 3);
    barycentrics = vec2(equal(ivec2(gl_VertexID % 3), ivec2(1, 2)));
    gl_Position = toClip * vec4(local, 1.0);
}
