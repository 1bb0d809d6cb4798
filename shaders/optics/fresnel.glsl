// The Fresnel transmittance Ft of unpolarized light into a dielectric of relative index eta.
float fresnelTransmittance(float cosThetaI, float eta) {
    if (eta == 1.0) return 1.0;
    float cos2ThetaT = 1.0 - (1.0 - cosThetaI * cosThetaI) / (eta * eta);
    // Total internal reflection transmits nothing.
    if (cos2ThetaT <= 0.0) return 0.0;
    float cosThetaT = sqrt(cos2ThetaT);
    vec2 r = vec2(cosThetaI - eta * cosThetaT, eta * cosThetaI - cosThetaT)
           / vec2(cosThetaI + eta * cosThetaT, eta * cosThetaI + cosThetaT);
    return 1.0 - 0.5 * dot(r, r);
}
