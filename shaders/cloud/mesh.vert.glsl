uniform mat4 worldToClip;
in vec3 position;
in vec3 normal;
out vec3 surfacePosition;
out vec3 surfaceNormal;

void main() {
    surfacePosition = position;
    surfaceNormal = normal;
    gl_Position = worldToClip * vec4(position, 1.0);
}
