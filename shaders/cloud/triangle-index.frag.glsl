// A visibility buffer: each pixel's triangle, or 0 for none. A float holds 24 bits, so the index takes two.
flat in int triangle;
out vec4 index;

void main() {
    index = vec4((triangle + 1) & 0xffff, (triangle + 1) >> 16, 0.0, 0.0);
}
