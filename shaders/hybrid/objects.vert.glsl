// Draws the instances of one mesh from the very triangles that rays meet, or the back of the cube around other shapes.
in vec3 position;
// For each instance: its matrix; its object and first triangle; and the eye in its own coordinates, with its height.
in mat4 toClip;
in vec2 numbers;
in vec4 localEye;
flat out vec2 objectAndTriangle;
out vec2 barycentrics;

void main() {
    vec3 local = position;
#if !HAS_MESHES
    // The faces come in the order +X, −X, +Y, −Y, +Z, −Z. One that looks at the eye shrinks to a point.
    int face = gl_VertexID / 6;
    local.y *= localEye.w;
    if ((localEye[face / 2] - local[face / 2]) * (0.5 - float(face & 1)) > 0.0) local = vec3(0.0);
#endif
    objectAndTriangle = numbers + vec2(0, gl_VertexID / 3);
    barycentrics = vec2(equal(ivec2(gl_VertexID % 3), ivec2(1, 2)));
    gl_Position = toClip * vec4(local, 1.0);
}
