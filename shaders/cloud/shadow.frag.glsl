// The colour is the distance from the far plane, so that a cleared texel means no surface.
out vec4 height;

void main() {
    height = vec4(1.0 - gl_FragCoord.z);
}
