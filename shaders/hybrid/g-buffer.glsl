// Reads this pixel of the G-buffer, which hybrid/g-buffer.frag wrote. core/gpu-layout/scene.ts declares its fields.
#include "common/packing"
#include "layout/g-buffer"

uniform sampler2D gPositions, gNormals, gColors, gMotion;

vec4 fetchPixel(sampler2D target) {
    return texelFetch(target, ivec2(gl_FragCoord.xy), 0);
}

GBufferPosition readGPosition() {
    return unpackGBufferPosition(fetchPixel(gPositions));
}

GBufferNormal readGNormal() {
    return unpackGBufferNormal(fetchPixel(gNormals));
}

GBufferColor readGColor() {
    return unpackGBufferColor(fetchPixel(gColors));
}

GBufferMotion readGMotion() {
    return unpackGBufferMotion(fetchPixel(gMotion));
}

// The index of the pixel's object, or −1 for the background.
int readGObject() {
    return readGPosition().objectPlusOne - 1;
}
