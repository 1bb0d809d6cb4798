// Copies a picture without its guard band.
uniform sampler2D source;
uniform int guardBand;
out vec4 color;

void main() {
    color = texelFetch(source, ivec2(gl_FragCoord.xy) + guardBand, 0);
}
