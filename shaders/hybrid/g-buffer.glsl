// Reads this pixel of the G-buffer, which hybrid/surfaces.frag wrote. core/gpu-layout/scene.ts declares its fields.
#include "common/packing"
#include "layout/g-buffer"

uniform sampler2D gPositions, gNormals, gColors, gFormer;

vec4 here(sampler2D target) {
    return texelFetch(target, ivec2(gl_FragCoord.xy), 0);
}

GBufferPosition readGPosition() {
    return unpackGBufferPosition(here(gPositions));
}

GBufferNormal readGNormal() {
    return unpackGBufferNormal(here(gNormals));
}

GBufferColor readGColor() {
    return unpackGBufferColor(here(gColors));
}

GBufferMotion readGMotion() {
    return unpackGBufferMotion(here(gFormer));
}

// −1 where the pixel sees nothing.
int objectHere() {
    return readGPosition().objectPlusOne - 1;
}
