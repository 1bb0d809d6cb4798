/** The initial text of a new .bssrdf or .brdf file. */
export const TEMPLATES = {
  analytic: `analytic radial no_wi no_wo

# A single exponential profile. Positions are in mm, and the result is per mm².
# The code sees SigmaA, SigmaS, G, IOR, PI, and the normals Ni and No.

::begin parameters
float Spread 0.1 10 1  # Widens the profile without changing its total reflectance
::end parameters

::begin diffuseReflectance
vec3 DiffuseReflectance(vec3 albedo) {
    vec3 s = sqrt(1 - albedo);
    return (1 - s) / (1 + 2 * s);
}
::end diffuseReflectance

::begin shader
vec3 Bssrdf(vec3 Xi, vec3 Wi, vec3 Xo, vec3 Wo) {
    vec3 extinction = SigmaS * (1 - G) + SigmaA;
    vec3 d = Spread / extinction;
    vec3 total = DiffuseReflectance(1 - SigmaA / extinction);
    return total * exp(-distance(Xi, Xo) / d) / (2 * PI * d * d);
}
::end shader
`,
  brdf: `analytic

# L points to the light and V to the viewer. N is the normal, and X and Y are the tangents.

::begin parameters
color Tint 0.05 0.05 0.05  # The reflectance at normal incidence
float Exponent 1 1000 80  # The Blinn-Phong exponent; higher is glossier
::end parameters

::begin shader
vec3 BRDF(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) {
    float cosine = max(dot(N, normalize(L + V)), 0);
    return Tint * (Exponent + 2) / (8 * PI) * pow(cosine, Exponent);
}
::end shader
`,
};
