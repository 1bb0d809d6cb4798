// Writes the normal, and the anchors' light from the vertices, for cloud/resolve-anchors.frag.glsl.
in vec3 surfaceNormal;
in mat3x4 vertexSum;
layout(location = 0) out vec4 outNormal;
layout(location = 1) out vec4 red;
layout(location = 2) out vec4 green;
layout(location = 3) out vec4 blue;

void main() {
    vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-20));
    outNormal = vec4(normal, gl_FrontFacing ? 1.0 : -1.0);
    red = vertexSum[0];
    green = vertexSum[1];
    blue = vertexSum[2];
}
