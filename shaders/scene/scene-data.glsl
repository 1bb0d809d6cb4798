// The scene data texture: the materials, the lights and the objects. core/gpu-layout/scene.ts declares their fields.
#include "common/luminance"
#include "common/texels"
#include "layout/scene"

uniform sampler2D sceneData;
uniform float sceneDataRowHeight;
uniform int firstLightRecord, firstObjectRecord;

vec4 sceneDataTexel(int index) {
    return textureLod(sceneData, indexToUv(index, sceneDataRowHeight), 0.0);
}

vec4 materialTexel(int texel) {
    return sceneDataTexel(texel);
}

vec4 lightTexel(int texel) {
    return sceneDataTexel(firstLightRecord + texel);
}

vec4 objectTexel(int texel) {
    return sceneDataTexel(firstObjectRecord + texel);
}
