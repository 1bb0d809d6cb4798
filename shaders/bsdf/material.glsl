// What a surface is made of, as renderer/pipelines/world/records.ts packs it.
#include "world/records"

// The last four are filled with the explorer's material. They are in the order of MATERIAL_KINDS.
const int DISNEY = 0, MATTE = 1, SMOOTH_BOUNDARY = 2, ROUGH_BOUNDARY = 3, DIFFUSE_BOUNDARY = 4, MODELLED = 5;

struct Material {
    int kind;
    vec3 color;
    float metallic, roughness, anisotropic, subsurface;
    float sheen, sheenTint, clearcoat, clearcoatGloss;
    float transmission;
    // The index on the far side, over that on the near one.
    float eta;
    vec3 emission;
};

Material materialAt(int index) {
    vec4 a = materialRecord(index, 0), b = materialRecord(index, 1), c = materialRecord(index, 2), d = materialRecord(index, 3);
    return Material(int(a.w), a.rgb, b.x, b.y, b.z, b.w, c.x, c.y, c.z, c.w, materialRecord(index, 4).w, d.w, d.rgb);
}

bool isWalked(int kind) {
    return kind >= SMOOTH_BOUNDARY && kind <= DIFFUSE_BOUNDARY;
}

float luminance(vec3 color) {
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}
