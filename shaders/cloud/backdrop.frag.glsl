// The mesh behind the irradiance samples: dim and blue, so that unlit samples show against it.
uniform vec3 eye;
in vec3 surfacePosition;
in vec3 surfaceNormal;
out vec4 color;

void main() {
    float cosTheta = abs(dot(surfaceNormal, normalize(eye - surfacePosition)));
    color = vec4(vec3(0.006, 0.01, 0.02) * (0.3 + cosTheta), 1.0);
}
