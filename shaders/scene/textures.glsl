// A glTF material's textures: base colour, roughness-metallic, normal and emissive. Each is a layer of one array.
#include "layout/texture-slot"
#include "layout/wrap"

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

void applyTextures(inout Surface surface, TriangleHit at, mat3 vertices) {
    mat3x2 uvs;
    for (int k = 0; k < 3; k++) {
        ivec2 texel = indexToTexel(TRIANGLE_TEXELS * at.triangle + k);
        uvs[k] = vec2(texelFetch(meshPositions, texel, 0).w, texelFetch(meshNormals, texel, 0).w);
    }
    vec2 uv = uvs * barycentricWeights(at.barycentrics);
    MaterialMaps maps = readMaterialMaps(surface.materialIndex);
    vec3 roughnessMetallic = sampleTextureSlot(maps.roughnessMetallicMap, uv);
    surface.material.color *= srgbToLinear(sampleTextureSlot(maps.colorMap, uv));
    surface.material.roughness *= roughnessMetallic.g;
    surface.material.metallic *= roughnessMetallic.b;
    surface.material.emission *= srgbToLinear(sampleTextureSlot(maps.emissionMap, uv));

    mat2 uvEdges = mat2(uvs[1] - uvs[0], uvs[2] - uvs[0]);
    if (maps.normalMap < 0 || determinant(uvEdges) == 0.0) return;
    // glTF's v runs down a texture, and a normal map's green points up it.
    mat2x3 dpduv = mat2x3(vertices[1] - vertices[0], vertices[2] - vertices[0]) * inverse(uvEdges);
    vec3 n = surface.normal;
    vec3 tangent = normalize(dpduv[0] - dot(dpduv[0], n) * n);
    vec3 bitangent = cross(n, tangent);
    vec3 scale = vec3(vec2(materialNormalScale(surface.materialIndex)), 1.0);
    vec3 localNormal = (2.0 * sampleTextureSlot(maps.normalMap, uv) - 1.0) * scale;
    // The small multiple of n keeps a texel that decodes to zero from becoming NaN.
    surface.normal =
        normalize(mat3(tangent, dot(bitangent, dpduv[1]) < 0.0 ? bitangent : -bitangent, n) * localNormal + 1e-6 * n);
}
