// Rasterizes the selected mesh, or the bounding cube of any other shape.
uniform mat4 projectionMatrix, modelViewMatrix;
in vec3 position;
out vec3 localPosition;

const float NEAR = 1e-4;

void main() {
    localPosition = position;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    // The mask needs no depth, so this one clips only what is at or behind the eye.
    gl_Position.z = 0.5 * gl_Position.w - NEAR;
}
