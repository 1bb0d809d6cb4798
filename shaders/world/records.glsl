// The scene data texture: the materials, the lights and the objects. core/gpu-layout/scene.ts declares their fields.
#include "common/luminance"
#include "common/texels"
#include "layout/scene"

uniform sampler2D records;
uniform float recordRowHeight;
uniform int firstLightRecord, firstObjectRecord;

vec4 recordTexel(int index) {
    return textureLod(records, listUv(index, recordRowHeight), 0.0);
}

vec4 materialTexel(int texel) {
    return recordTexel(texel);
}

vec4 lightTexel(int texel) {
    return recordTexel(firstLightRecord + texel);
}

vec4 objectTexel(int texel) {
    return recordTexel(firstObjectRecord + texel);
}
