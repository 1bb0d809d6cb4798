uniform mat4 worldToClip;
in vec3 position, normal;
out vec3 surfacePosition, surfaceNormal;

void main() {
    surfacePosition = position;
    surfaceNormal = normal;
    gl_Position = worldToClip * vec4(position, 1.0);
}
