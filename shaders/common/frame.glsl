// An orthonormal basis whose third column is n (Duff et al. 2017).
mat3 orthonormalBasis(vec3 n) {
    float side = n.z < 0.0 ? -1.0 : 1.0;
    float a = -1.0 / (side + n.z);
    float b = n.x * n.y * a;
    return mat3(1.0 + side * n.x * n.x * a, side * b, -side * n.x, b, side + n.y * n.y * a, -n.y, n);
}

vec2 onCircle(float angle) {
    return vec2(cos(angle), sin(angle));
}
