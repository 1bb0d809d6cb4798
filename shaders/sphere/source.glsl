// The directional light inside a smooth sphere of radius 1. core/sphere/light-sampling.ts explains the method.
#include "optics/fresnel"
#include "optics/phase"

uniform float eta;
uniform float g;

float cosineOf(float sine) {
    return sqrt(max(1.0 - sine * sine, 0.0));
}

// Drivers' own inverse sines may be off by 1e-4, which is a mean free path in a large sphere.
float arcsine(float sine) {
    float rough = asin(min(sine, 1.0));
    return rough + (min(sine, 1.0) - sin(rough)) / max(cos(rough), 0.1);
}

// The x in [0, π/2] at which x + asin(k sin x) − asin(m sin x) is `polar`.
float solveAngle(float polar, float k, float m) {
    vec2 range = vec2(0.0, 0.5 * PI);
    float x = min(polar / (1.0 + k - m), range.y);
    for (int i = 0; i < MAX_NEWTON_ITERATIONS; i++) {
        float sine = sin(x), a = max(cosineOf(k * sine), 1e-4), b = max(cosineOf(m * sine), 1e-4);
        float excess = x + atan(sine * (k * b - m * a), a * b + k * m * sine * sine) - polar;
        range = excess > 0.0 ? vec2(range.x, x) : vec2(x, range.y);
        float next = x - excess / max(1.0 + cosineOf(sine) * (k / a - m / b), 1e-6);
        if (abs(next - x) < float(ANGLE_TOLERANCE)) return next;
        x = next > range.x && next < range.y ? next : 0.5 * (range.x + range.y);
    }
    return x;
}

// Phase times fluence at p, for a flight along d, from the one ray that gets there on its way inwards.
float evalRefractedLight(vec3 toLight, float extinction, vec3 p, vec3 d) {
    float height = dot(p, toLight), rise = dot(d, toLight), radius = clamp(length(p), 1e-4, 1.0);
    float across = max(length(cross(p, toLight)), 1e-5);
    float polar = atan(across, height);
    float k = min(eta * radius, 1.0 / (eta * radius)), m = min(radius, 1.0 / eta);
    // This is cos(polar) against the cosine of the furthest angle that is reached.
    bool isReached = height > radius * (m * cosineOf(k) - k * cosineOf(m));
    float miss = m * sin(solveAngle(isReached ? polar : 0.0, k, m));

    float outer = cosineOf(eta * miss), inner = cosineOf(miss);
    float travelled = inner - sqrt(max(radius * radius - miss * miss, 0.0));
    float spacing = inner - travelled * (1.0 - outer / (eta * inner));
    float attenuated = fresnelTransmittance(outer, eta) * exp(-extinction * travelled);
    float fluence = attenuated * eta * miss * outer / (across * spacing);
    float sideways = miss * (eta * inner - outer) * (dot(p, d) - height * rise) / across;
    float alignment = sideways + (outer * inner + eta * miss * miss) * rise;
    return isReached && fluence > 0.0 ? fluence * henyeyGreenstein(alignment, g) : 0.0;
}

// ∫ phase · fluence · transmittance of all other light, along the flight from p along d up to `reach`.
float estimateCausticLight(vec3 toLight, float extinction, vec3 p, vec3 d, float reach, vec2 u) {
    float height = dot(p, toLight), rise = dot(d, toLight), widest = arcsine(eta);
    float width = min(0.7 / extinction + 0.3 * abs(1.0 - dot(p, p)) + cosineOf(1.0 / eta), 2.0);
    float span = atan(widest / width), offset = tan(u.x * span);
    float incidence = max(widest - width * offset, 0.0);
    float outer = max(cos(incidence), 0.0), miss = min(sin(incidence) / eta, 1.0);
    float entering = fresnelTransmittance(outer, eta);
    float power = eta * miss * outer * entering * span * width * (1.0 + offset * offset);

    float refracted = arcsine(miss), middle = cosineOf(miss);
    float survival = (1.0 - entering) * exp(-2.0 * extinction * middle);
    float pp = dot(p, p) - height * height, pd = dot(p, d) - height * rise, dd = 1.0 - rise * rise;
    float sum = 0.0, angle = incidence - refracted, chance = 1.0;
    for (int index = 0; index < MAX_CHORDS && u.y < chance; index++) {
        float sine = sin(angle), cosine = cos(angle);
        float side = miss + sine * height;
        float a = cosine * cosine * dd - sine * sine * rise * rise;
        float b = cosine * cosine * pd - side * sine * rise;
        float c = cosine * cosine * pp - side * side;
        float root = sqrt(max(b * b - a * c, 0.0));
        float q = -b - (b < 0.0 ? -root : root);
        vec2 s = vec2(q / a, c / q);
        vec2 across = (side + sine * rise * s) / cosine;
        vec2 travelled = middle - sine * across - cosine * (height + rise * s);
        vec2 alignment = sine * (pd + dd * s) / across + cosine * rise;
        vec2 pastStart = travelled - (index == 0 ? middle : 0.0);
        bvec2 counts = greaterThan(min(min(s, reach - s), min(pastStart, root)), vec2(0.0));
        vec2 value = exp(-extinction * (travelled + s)) * abs(cosine) / root;
        if (counts.x) sum += value.x * henyeyGreenstein(alignment.x, g);
        if (counts.y) sum += value.y * henyeyGreenstein(alignment.y, g);
        angle = mod(angle + PI - 2.0 * refracted, 2.0 * PI);
        chance *= survival;
    }
    return power * sum;
}
