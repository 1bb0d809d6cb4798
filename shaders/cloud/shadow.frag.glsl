// Only the depth is wanted, but a render target always has a colour.
out vec4 unused;

void main() {
    unused = vec4(0.0);
}
