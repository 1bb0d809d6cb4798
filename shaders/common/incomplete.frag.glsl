// Draws only the texels whose work must go on, where alpha is not negative, for an occlusion query to count.
uniform sampler2D states;
out vec4 unused;

void main() {
    if (texelFetch(states, ivec2(gl_FragCoord.xy), 0).a < 0.0) discard;
    unused = vec4(0.0);
}
