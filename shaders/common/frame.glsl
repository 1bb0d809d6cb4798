// An orthonormal basis whose third column is n (Duff et al. 2017).
mat3 orthonormalBasis(vec3 n) {
    float signZ = n.z < 0.0 ? -1.0 : 1.0;
    float a = -1.0 / (signZ + n.z);
    float b = n.x * n.y * a;
    return mat3(1.0 + signZ * n.x * n.x * a, signZ * b, -signZ * n.x, b, signZ + n.y * n.y * a, -n.y, n);
}

vec2 onCircle(float angle) {
    return vec2(cos(angle), sin(angle));
}
