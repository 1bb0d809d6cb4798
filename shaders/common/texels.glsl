// A data texture holds a linear array in rows of DATA_TEXTURE_WIDTH texels, a power of two.
ivec2 indexToTexel(int index) {
    return ivec2(index & (DATA_TEXTURE_WIDTH - 1), index >> DATA_TEXTURE_SHIFT);
}

int texelToIndex(vec2 fragCoord) {
    return int(fragCoord.y) * DATA_TEXTURE_WIDTH + int(fragCoord.x);
}

// An element's coordinates for textureLod, which a software renderer runs in half the time of texelFetch.
vec2 indexToUv(int index, float rowHeight) {
    return (vec2(indexToTexel(index)) + 0.5) * vec2(1.0 / float(DATA_TEXTURE_WIDTH), rowHeight);
}

// texelFetch by way of textureLod, for the same reason.
#define fetchTexel(list, texel) textureLod(list, (vec2(texel) + 0.5) / vec2(textureSize(list, 0)), 0.0)

#define ROW_HEIGHT(list) (1.0 / float(textureSize(list, 0).y))
