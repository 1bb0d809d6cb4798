// Draws only the unfinished texels, whose alpha is not negative, so that an occlusion query can count them.
uniform sampler2D states;
out vec4 unused;

void main() {
    if (texelFetch(states, ivec2(gl_FragCoord.xy), 0).a < 0.0) discard;
    unused = vec4(0.0);
}
