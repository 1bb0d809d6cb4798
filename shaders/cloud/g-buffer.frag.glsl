// Writes the G-buffer of the point cloud renderer and of the real-time techniques.
in vec3 surfacePosition;
in vec3 surfaceNormal;
// Where there is a surface, alpha is 1 plus the curvature, if that is asked for.
layout(location = 0) out vec4 outPosition;
// The outward normal. Alpha is -1 where the inside is seen.
layout(location = 1) out vec4 outNormal;
#if INTERPOLATES_GATHER
in vec3 vertexSum;
layout(location = 2) out vec4 outSum;
#endif
#ifdef BAKED_CURVATURE
in float bakedCurvature;
#endif

float curvature() {
#if defined(BAKED_CURVATURE)
    return max(bakedCurvature, 0.0);
#elif defined(CURVATURE_FROM_DERIVATIVES)
    // Penner and Borshukov 2011.
    return length(fwidth(surfaceNormal)) / max(length(fwidth(surfacePosition)), 1e-12);
#else
    return 0.0;
#endif
}

void main() {
    outPosition = vec4(surfacePosition, 1.0 + curvature());
    vec3 normal = surfaceNormal * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-20));
    outNormal = vec4(normal, gl_FrontFacing ? 1.0 : -1.0);
#if INTERPOLATES_GATHER
    outSum = vec4(vertexSum, 0.0);
#endif
}
