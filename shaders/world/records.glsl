// The materials, the lights and the objects, one after another in one list. renderer/pipelines/world/records.ts names their columns.
#include "common/texels"

uniform sampler2D records;
uniform float recordRowHeight;
uniform int firstLightRecord, firstObjectRecord;

vec4 recordTexel(int index) {
    return textureLod(records, listUv(index, recordRowHeight), 0.0);
}

vec4 materialRecord(int index, int part) {
    return recordTexel(MATERIAL_TEXELS * index + part);
}

vec4 lightRecord(int index, int part) {
    return recordTexel(firstLightRecord + LIGHT_TEXELS * index + part);
}

vec4 objectRecord(int index, int part) {
    return recordTexel(firstObjectRecord + OBJECT_TEXELS * index + part);
}

// Its columns are the rows of the matrix from the world to the object.
mat3x4 toObject(int object) {
    return mat3x4(objectRecord(object, 0), objectRecord(object, 1), objectRecord(object, 2));
}

// A plane or a flat mesh has none.
bool hasInside(int object) {
    return objectRecord(object, 4).w > 0.0;
}
