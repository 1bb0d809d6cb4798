in vec3 dotColor;
out vec4 color;

void main() {
    if (length(gl_PointCoord - 0.5) > 0.5) discard;
    color = vec4(dotColor, 1.0);
}
