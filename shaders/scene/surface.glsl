// Computes the surface interaction at a hit: its position, normals and material.
#include "common/frame"
#include "scene/scene-data"
#include "scene/intersect"

struct Surface {
    vec3 position;
    // The geometric normal and the shading normal. Both point out of the object.
    vec3 geometricNormal, normal;
    // The direction in which an anisotropic surface is rough. It need not be of length 1.
    vec3 tangent;
    // The ray epsilon: a ray that starts this far from the surface cannot hit it again by rounding.
    float rayOffset;
    int materialIndex;
    Material material;
    // The index of the quad light that was hit, or -1.
    int light;
    // What a translucent object's maps give here. The reflectance is negative where they give none.
    vec3 reflectance;
    float meanFreePathScale;
};

#define IS_TEXTURED (HAS_TEXTURES + HAS_MAPS + HAS_CORNER_RECORDS > 0)
#if IS_TEXTURED
#include "scene/textures"
#endif

// The surface without its textures and maps.
Surface plainSurfaceAt(Hit hit, vec3 origin, vec3 direction) {
    mat3x4 worldToObject = objectInverseTransform(hit.object);
    mat3 normalToWorld = mat3(worldToObject);
    mat3 toWorld = inverse(transpose(normalToWorld));
    int shape = objectShape(hit.object);
    ObjectSurface record = readObjectSurface(hit.object);

    vec3 p = vec4(origin + hit.at.distance * direction, 1.0) * worldToObject;
    vec3 geometricNormal = vec3(0.0, 1.0, 0.0);
    if (isAnalyticShape(shape)) geometricNormal = analyticShapeNormal(shape, p);
#if HAS_SDFS
    if (isSdfShape(shape)) geometricNormal = sdfNormal(shape, p);
#endif
    vec3 normal = geometricNormal;
#if HAS_MESHES
    mat3 vertices = triangleVertices(meshPositions, max(hit.at.triangle, 0));
    if (shape == SHAPE_MESH) {
        vec3 e1 = vertices[1] - vertices[0], e2 = vertices[2] - vertices[0];
        p = vertices[0] + hit.at.barycentrics.x * e1 + hit.at.barycentrics.y * e2;
        geometricNormal = cross(normalize(e1), normalize(e2));
        normal = triangleVertices(meshNormals, hit.at.triangle) * barycentricWeights(hit.at.barycentrics);
        // A mesh may have no normals, or normals that point inwards.
        float side = dot(normal, geometricNormal) < 0.0 ? -1.0 : 1.0;
        normal = dot(normal, normal) > 1e-12 ? normal * side : geometricNormal;
    }
#endif

    Surface surface;
    surface.position = toWorld * (p - vec3(worldToObject[0].w, worldToObject[1].w, worldToObject[2].w));
    surface.geometricNormal = normalize(normalToWorld * geometricNormal);
    surface.normal = normalize(normalToWorld * normal);
    surface.tangent = cross(toWorld[1], surface.normal);
    surface.rayOffset = record.rayOffset;
    surface.materialIndex = record.material;
    surface.material = readMaterial(max(surface.materialIndex, 0));
    surface.light = record.light;
    surface.reflectance = vec3(-1.0);
    surface.meanFreePathScale = 1.0;
    return surface;
}

Surface surfaceAt(Hit hit, vec3 origin, vec3 direction) {
    Surface surface = plainSurfaceAt(hit, origin, direction);
#if IS_TEXTURED
    applyTextures(surface, hit, direction);
#endif
    return surface;
}

// The colour of a translucent surface where it is drawn opaque.
vec3 opaqueAlbedo(Surface surface) {
    return surface.reflectance.r < 0.0 ? materialDiffuseAlbedo(surface.materialIndex) : surface.reflectance;
}

vec3 offsetRayOrigin(Surface surface, vec3 direction) {
    float offset = dot(direction, surface.geometricNormal) < 0.0 ? -surface.rayOffset : surface.rayOffset;
    return surface.position + surface.geometricNormal * offset;
}

// The shading frame on the side of `wo`. The geometric normal replaces a shading normal that faces away from `wo`.
mat3 shadingFrame(Surface surface, vec3 wo) {
    float side = dot(wo, surface.geometricNormal) < 0.0 ? -1.0 : 1.0;
    vec3 normal = side * (side * dot(wo, surface.normal) > 1e-4 ? surface.normal : surface.geometricNormal);
    vec3 bitangent = cross(normal, surface.tangent);
    // The tangent vanishes at the object's poles, where any frame will do.
    if (dot(bitangent, bitangent) < 1e-20) return orthonormalBasis(normal);
    bitangent = normalize(bitangent);
    return mat3(cross(bitangent, normal), bitangent, normal);
}
