// A glTF material's pictures: base colour, roughness and metalness, normals, and emission.
// Each is a layer of one array.
#include "layout/texture-slot"

uniform highp sampler2DArray textures;

vec3 srgbToLinear(vec3 level) {
    return mix(level / 12.92, pow((level + 0.055) / 1.055, vec3(2.4)), step(0.04045, level));
}

// `map` is a packed TextureSlot, or −1 for white. All layers share one sampler, so wrapping is done here.
vec3 sampleTextureSlot(int map, vec2 uv) {
    if (map < 0) return vec3(1.0);
    TextureSlot slot = unpackTextureSlot(map);
    vec2 rim = 0.5 / vec2(textureSize(textures, 0).xy);
    ivec2 wraps = ivec2(slot.wrapU, slot.wrapV);
    vec2 bounded = clamp(mix(uv, 1.0 - abs(mod(uv, 2.0) - 1.0), equal(wraps, ivec2(WRAP_MIRROR))), rim, 1.0 - rim);
    uv = mix(bounded, uv, equal(wraps, ivec2(WRAP_REPEAT)));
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

    mat2 steps = mat2(uvs[1] - uvs[0], uvs[2] - uvs[0]);
    if (maps.normalMap < 0 || determinant(steps) == 0.0) return;
    // glTF's v runs down a picture, and a normal map's green points up it.
    mat2x3 derivatives = mat2x3(vertices[1] - vertices[0], vertices[2] - vertices[0]) * inverse(steps);
    vec3 n = surface.normal, right = normalize(derivatives[0] - dot(derivatives[0], n) * n), up = cross(n, right);
    vec3 scale = vec3(vec2(materialNormalScale(surface.materialIndex)), 1.0);
    vec3 bump = (2.0 * sampleTextureSlot(maps.normalMap, uv) - 1.0) * scale;
    surface.normal = normalize(mat3(right, dot(up, derivatives[1]) < 0.0 ? up : -up, n) * bump + 1e-6 * n);
}
