// Covers the rectangle `region` of the picture, which is given by two corners in clip space.
uniform vec4 region;
in vec2 uv;
out vec2 maskCoords;

void main() {
    gl_Position = vec4(mix(region.xy, region.zw, uv), 0.0, 1.0);
    maskCoords = 0.5 + 0.5 * gl_Position.xy;
}
