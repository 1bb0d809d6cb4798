// The materials, the lights and the objects, one after another in one list. renderer/pipelines/world/records.ts names their columns.
#include "common/texels"

uniform sampler2D records;
uniform int firstLightRecord, firstObjectRecord;

vec4 materialRecord(int index, int part) {
    return texelFetch(records, listTexel(MATERIAL_TEXELS * index + part), 0);
}

vec4 lightRecord(int index, int part) {
    return texelFetch(records, listTexel(firstLightRecord + LIGHT_TEXELS * index + part), 0);
}

vec4 objectRecord(int index, int part) {
    return texelFetch(records, listTexel(firstObjectRecord + OBJECT_TEXELS * index + part), 0);
}
