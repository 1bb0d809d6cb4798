// Lists live in textures of LIST_WIDTH columns, a power of two.
ivec2 listTexel(int index) {
    return ivec2(index & (LIST_WIDTH - 1), index >> LIST_SHIFT);
}

int listIndex(vec2 fragCoord) {
    return int(fragCoord.y) * LIST_WIDTH + int(fragCoord.x);
}
