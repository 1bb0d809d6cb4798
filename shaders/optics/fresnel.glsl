// The share of unpolarized light that passes into a medium of relative index eta.
float fresnelTransmittance(float cosine, float eta) {
    if (eta == 1.0) return 1.0;
    float refractedSquared = 1.0 - (1.0 - cosine * cosine) / (eta * eta);
    if (refractedSquared <= 0.0) return 0.0;
    float refracted = sqrt(refractedSquared);
    vec2 r = vec2(cosine - eta * refracted, eta * cosine - refracted)
           / vec2(cosine + eta * refracted, eta * cosine + refracted);
    return 1.0 - 0.5 * dot(r, r);
}
