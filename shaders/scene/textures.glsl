// Varies a surface by a translucent object's maps, or by the textures and vertex colours of an opaque glTF part.
#include "layout/texture-slot"
#include "layout/wrap"
#include "scene/corners"

// A glTF material's base colour, roughness-metallic, normal and emissive textures are each a layer of this array.
uniform highp sampler2DArray textures;

vec3 srgbToLinear(vec3 srgb) {
    return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
}

// `map` is a packed TextureSlot, or −1 for white. All layers share one sampler, so wrapping is done here.
vec3 sampleTextureSlot(int map, vec2 uv) {
    if (map < 0) return vec3(1.0);
    TextureSlot slot = unpackTextureSlot(map);
    vec2 halfTexel = 0.5 / vec2(textureSize(textures, 0).xy);
    ivec2 wraps = ivec2(slot.wrapU, slot.wrapV);
    vec2 clamped =
        clamp(mix(uv, 1.0 - abs(mod(uv, 2.0) - 1.0), equal(wraps, ivec2(WRAP_MIRROR))), halfTexel, 1.0 - halfTexel);
    uv = mix(clamped, uv, equal(wraps, ivec2(WRAP_REPEAT)));
    return textureLod(textures, vec3(uv, slot.layer), 0.0).rgb;
}

void applyMaterialTextures(inout Surface surface, TexturePoint point) {
    vec2 uv = point.at.uv;
    MaterialMaps slots = readMaterialMaps(surface.materialIndex);
    vec3 roughnessMetallic = sampleTextureSlot(slots.roughnessMetallicMap, uv);
    surface.material.color *= srgbToLinear(sampleTextureSlot(slots.colorMap, uv));
    surface.material.roughness *= roughnessMetallic.g;
    surface.material.metallic *= roughnessMetallic.b;
    surface.material.emission *= srgbToLinear(sampleTextureSlot(slots.emissionMap, uv));
    if (slots.normalMap < 0) return;
    vec3 scale = vec3(vec2(materialNormalScale(surface.materialIndex)), 1.0);
    vec3 localNormal = (2.0 * sampleTextureSlot(slots.normalMap, uv) - 1.0) * scale;
    surface.normal = bendNormal(surface.normal, point.dpduv[0], point.dpduv[1], localNormal);
}

void applyMaps(inout Surface surface, TexturePoint point, int mapSet, bool isFront) {
    MapValues values = sampleMaps(mapSet, point.at);
    surface.reflectance = values.reflectance;
    surface.meanFreePathScale = values.meanFreePathScale;
    // The normal and the roughness are the coat's, which lies outside. A diffuse boundary has no coat.
    if (!isFront || surface.material.kind == MATERIAL_DIFFUSE) return;
    if (HAS_COAT_NORMALS == 1 && values.normal != NO_MAPS.normal)
        surface.normal = bendNormal(surface.normal, point.dpduv[0], point.dpduv[1], values.normal);
    if (values.roughness >= 0.0 && surface.material.kind == MATERIAL_ROUGH) surface.material.roughness = values.roughness;
}

void applyTextures(inout Surface surface, Hit hit, vec3 direction) {
    ObjectMaps object = readObjectMaps(hit.object);
    if (objectShape(hit.object) != SHAPE_MESH || hit.at.triangle >= object.firstCap) return;
    mat3 toObject = transpose(mat3(objectInverseTransform(hit.object)));
    mat3 toWorld = inverse(toObject);
    mat3 vertices = triangleVertices(meshPositions, hit.at.triangle);
    TexturePoint point = texturePointAt(hit, object, vertices, surface.normal * toWorld, toWorld);
    if (object.usesVertexColors) surface.material.color *= point.at.vertexColor;
#if HAS_TEXTURES
    applyMaterialTextures(surface, point);
#endif
#if HAS_MAPS
    applyMaps(surface, point, object.mapSet, dot(direction, surface.geometricNormal) < 0.0);
#endif
}
