uniform mat4 worldToClip;
in vec3 position;
in vec3 normal;
out vec3 surfacePosition;
out vec3 surfaceNormal;
#ifdef BAKED_CURVATURE
in float curvature;
out float bakedCurvature;
#endif

void main() {
#ifdef BAKED_CURVATURE
    bakedCurvature = curvature;
#endif
    surfacePosition = position;
    surfaceNormal = normal;
    gl_Position = worldToClip * vec4(position, 1.0);
}
