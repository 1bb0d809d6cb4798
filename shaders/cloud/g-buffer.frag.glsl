// Writes the point cloud renderer's G-buffer.
in vec3 surfacePosition;
in vec3 surfaceNormal;
// Alpha is 1 where there is a surface.
layout(location = 0) out vec4 outPosition;
// The outward normal. Alpha is -1 where the inside is seen.
layout(location = 1) out vec4 outNormal;
#if INTERPOLATES_GATHER
in vec3 vertexSum;
layout(location = 2) out vec4 outSum;
#endif

void main() {
    outPosition = vec4(surfacePosition, 1.0);
    vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-20));
    outNormal = vec4(normal, gl_FrontFacing ? 1.0 : -1.0);
#if INTERPOLATES_GATHER
    outSum = vec4(vertexSum, 0.0);
#endif
}
