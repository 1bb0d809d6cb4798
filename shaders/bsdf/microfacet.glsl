// Microfacet normal distributions, in the shading frame, where z is the normal.
#include "common/constants"
#include "common/frame"

// Anisotropic GGX (Burley 2012, eq. 13).
float ggx(vec3 h, vec2 alpha) {
    vec3 stretched = vec3(h.xy / alpha, h.z);
    float lengthSquared = dot(stretched, stretched);
    return 1.0 / (PI * alpha.x * alpha.y * lengthSquared * lengthSquared);
}

// Smith's masking function G1 for GGX, divided by |cos θ| so that it stays finite at grazing angles.
float smithG1OverCos(vec3 w, vec2 alpha) {
    return 2.0 / (abs(w.z) + length(vec3(alpha * w.xy, w.z)));
}

// Samples GGX's visible normals (Dupuy and Benyoub 2023). The solid-angle pdf of h is G1 · max(0, wo · h) · D / cos θo.
vec3 sampleGgxVndf(vec3 wo, vec2 alpha, vec2 u) {
    vec3 woStretched = normalize(vec3(alpha * wo.xy, wo.z));
    float height = (1.0 - u.x) * (1.0 + woStretched.z), z = height - woStretched.z;
    vec2 tangential = sqrt(max(1.0 - z * z, 0.0)) * onCircle(2.0 * PI * u.y) + woStretched.xy;
    return normalize(vec3(alpha * tangential, height));
}

// Berry's distribution, Burley's GTR1. sin² θ is taken from h.xy, since 1 − cos² θ has no precision left at the peak.
float gtr1(vec3 h, float alpha) {
    float a2 = alpha * alpha;
    return (a2 - 1.0) / (PI * log(a2) * (dot(h.xy, h.xy) + a2 * h.z * h.z));
}

// Samples a half vector from GTR1. Its solid-angle pdf is D · cos θh.
vec3 sampleGtr1(float alpha, vec2 u) {
    float a2 = alpha * alpha;
    float sin2Theta = clamp((pow(a2, 1.0 - u.x) - a2) / (1.0 - a2), 0.0, 1.0);
    return vec3(sqrt(sin2Theta) * onCircle(2.0 * PI * u.y), sqrt(1.0 - sin2Theta));
}

vec3 sampleCosineHemisphere(vec2 u) {
    return vec3(sqrt(u.x) * onCircle(2.0 * PI * u.y), sqrt(1.0 - u.x));
}

float schlickWeight(float cosTheta) {
    float x = clamp(1.0 - cosTheta, 0.0, 1.0);
    return x * x * x * x * x;
}
