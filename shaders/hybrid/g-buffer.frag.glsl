// Fills the G-buffer, which hybrid/g-buffer.glsl reads, from the visibility buffer or by tracing camera rays.
#include "common/camera"
#include "common/packing"
#include "hybrid/motion"
#include "hybrid/visibility"
#include "layout/g-buffer"
#include "scene/surface"

uniform mat4 previousWorldToClip;
layout(location = 0) out vec4 outPosition;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outColor;
layout(location = 3) out vec4 outMotion;

vec3 previousPosition(Hit hit, ObjectMotion objectMotion, vec3 position) {
    vec3 local = vec4(position, 1.0) * objectInverseTransform(hit.object);
#if HAS_MESHES
    if (objectMotion.isSkinned) {
        mat3 vertices = triangleVertices(motion, objectMotion.triangleOffset + hit.at.triangle);
        local = vertices * barycentricWeights(hit.at.barycentrics);
    }
#endif
    return vec4(local, 1.0) * motionPreviousTransform(hit.object);
}

void main() {
    vec3 direction = cameraRayDirection(gl_FragCoord.xy);
#if TRACES_PRIMARY_RAYS
    Hit hit = intersectScene(eye, direction, T_INF, false);
#else
    Hit hit = readVisibility();
#endif
    outPosition = outNormal = outColor = outMotion = vec4(0.0);
    if (hit.object < 0) return;

    Surface surface = surfaceAt(hit, eye, direction);
    Material m = surface.material;
#if HAS_COAT_NORMALS
    // A normal map bends only the coat's normal. The smooth normal, by which light enters, takes the geometric one's
    // place wherever the two face the camera alike.
    vec3 smoothNormal = plainSurfaceAt(hit, eye, direction).normal;
    if (isTranslucent(m.kind) && dot(smoothNormal, direction) * dot(surface.geometricNormal, direction) > 0.0)
        surface.geometricNormal = smoothNormal;
#endif
    vec3 emissionFactor = m.emission / max(materialEmission(max(surface.materialIndex, 0)), 1e-20);
    ObjectMotion objectMotion = readObjectMotion(hit.object);
    vec4 previous = previousWorldToClip * vec4(previousPosition(hit, objectMotion, surface.position), 1.0);
    vec2 roughnessMetallic = vec2(m.roughness, m.metallic);
    packGBufferPosition(GBufferPosition(surface.position, hit.object + 1), outPosition);
    packGBufferNormal(
        GBufferNormal(octEncode(surface.normal),
            packUnorm2x12(octEncode(surface.geometricNormal)), packUnorm2x12(roughnessMetallic)), outNormal);
    GBufferColor color = GBufferColor(m.color, packColor(emissionFactor));
    if (isTranslucent(m.kind)) color = GBufferColor(surface.reflectance, -surface.meanFreePathScale);
    packGBufferColor(color, outColor);
    packGBufferMotion(
        GBufferMotion(0.5 + 0.5 * previous.xy / previous.w, previous.w, objectMotion.stableId), outMotion);
}
