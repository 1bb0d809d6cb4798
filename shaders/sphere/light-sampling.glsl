// Next-event estimation of a directional light from inside a smooth dielectric sphere of radius 1.
// core/sphere/light-sampling.ts explains the method.
#include "optics/fresnel"
#include "optics/phase"

uniform float eta;
uniform float g;

float cosineOf(float sine) {
    return sqrt(max(1.0 - sine * sine, 0.0));
}

// asin() refined by one Newton step. A driver's may be off by 1e-4, which is a mean free path in a large sphere.
float arcsine(float sine) {
    float estimate = asin(min(sine, 1.0));
    return estimate + (min(sine, 1.0) - sin(estimate)) / max(cos(estimate), 0.1);
}

// Solves x + asin(k sin x) − asin(m sin x) = `polar` for x in [0, π/2], by Newton's method safeguarded by bisection.
// The floors keep the derivative finite and positive at grazing angles.
float solveAngle(float polar, float k, float m) {
    vec2 bracket = vec2(0.0, 0.5 * PI);
    float x = min(polar / (1.0 + k - m), bracket.y);
    for (int i = 0; i < MAX_NEWTON_ITERATIONS; i++) {
        float sine = sin(x);
        float a = max(cosineOf(k * sine), 1e-4);
        float b = max(cosineOf(m * sine), 1e-4);
        float residual = x + atan(sine * (k * b - m * a), a * b + k * m * sine * sine) - polar;
        bracket = residual > 0.0 ? vec2(bracket.x, x) : vec2(x, bracket.y);
        float next = x - residual / max(1.0 + cosineOf(sine) * (k / a - m / b), 1e-6);
        if (abs(next - x) < float(ANGLE_TOLERANCE)) return next;
        x = next > bracket.x && next < bracket.y ? next : 0.5 * (bracket.x + bracket.y);
    }
    return x;
}

// The phase function times the fluence at `p`, for a path along `d`, due to the one light ray that reaches `p` in the
// first half of its first chord. The floors avoid 0 / 0 at the centre and on the light's axis.
float evalRefractedLight(vec3 toLight, float extinction, vec3 p, vec3 d) {
    float height = dot(p, toLight);
    float rise = dot(d, toLight);
    float radius = clamp(length(p), 1e-4, 1.0);
    float axisDistance = max(length(cross(p, toLight)), 1e-5);
    float polar = atan(axisDistance, height);
    float k = min(eta * radius, 1.0 / (eta * radius)), m = min(radius, 1.0 / eta);
    // Compares cos(polar) with the cosine of the largest polar angle that refracted light reaches at this radius.
    bool isReached = height > radius * (m * cosineOf(k) - k * cosineOf(m));
    float impactParameter = m * sin(solveAngle(isReached ? polar : 0.0, k, m));

    float cosIncident = cosineOf(eta * impactParameter);
    float cosRefracted = cosineOf(impactParameter);
    float travelled = cosRefracted - sqrt(max(radius * radius - impactParameter * impactParameter, 0.0));
    float spacing = cosRefracted - travelled * (1.0 - cosIncident / (eta * cosRefracted));
    float attenuated = fresnelTransmittance(cosIncident, eta) * exp(-extinction * travelled);
    float fluence = attenuated * eta * impactParameter * cosIncident / (axisDistance * spacing);
    float radialTerm = impactParameter * (eta * cosRefracted - cosIncident)
        * (dot(p, d) - height * rise) / axisDistance;
    float cosScattering = radialTerm + (cosIncident * cosRefracted + eta * impactParameter * impactParameter) * rise;
    return isReached && fluence > 0.0 ? fluence * henyeyGreenstein(cosScattering, g) : 0.0;
}

// Estimates ∫ phase · fluence · transmittance from `p` along `d` up to `tMax`, for the light that is past the middle of
// its first chord. u.x samples the angle of incidence, and u.y is the Russian roulette over internal reflections.
float estimateCausticLight(vec3 toLight, float extinction, vec3 p, vec3 d, float tMax, vec2 u) {
    float height = dot(p, toLight);
    float rise = dot(d, toLight);
    float maxIncidence = arcsine(eta);
    // A Cauchy distribution of this width favours the short chords that matter in a dense medium.
    float width = min(0.7 / extinction + 0.3 * abs(1.0 - dot(p, p)) + cosineOf(1.0 / eta), 2.0);
    float span = atan(maxIncidence / width), offset = tan(u.x * span);
    float incidence = max(maxIncidence - width * offset, 0.0);
    float cosIncident = max(cos(incidence), 0.0);
    float impactParameter = min(sin(incidence) / eta, 1.0);
    float Ft = fresnelTransmittance(cosIncident, eta);
    float power = eta * impactParameter * cosIncident * Ft * span * width * (1.0 + offset * offset);

    float refracted = arcsine(impactParameter);
    float halfChord = cosineOf(impactParameter);
    float survival = (1.0 - Ft) * exp(-2.0 * extinction * halfChord);
    float pp = dot(p, p) - height * height;
    float pd = dot(p, d) - height * rise;
    float dd = 1.0 - rise * rise;
    float sum = 0.0, angle = incidence - refracted, probability = 1.0;
    for (int index = 0; index < MAX_CHORDS && u.y < probability; index++) {
        float sine = sin(angle), cosine = cos(angle);
        float side = impactParameter + sine * height;
        // The chords with this angle of incidence form a cone about the light's axis. Intersecting it is a quadratic.
        float a = cosine * cosine * dd - sine * sine * rise * rise;
        float b = cosine * cosine * pd - side * sine * rise;
        float c = cosine * cosine * pp - side * side;
        float root = sqrt(max(b * b - a * c, 0.0));
        // This form of the roots avoids cancellation.
        float q = -b - (b < 0.0 ? -root : root);
        vec2 s = vec2(q / a, c / q);
        vec2 axisDistance = (side + sine * rise * s) / cosine;
        vec2 travelled = halfChord - sine * axisDistance - cosine * (height + rise * s);
        vec2 cosScattering = sine * (pd + dd * s) / axisDistance + cosine * rise;
        vec2 pastStart = travelled - (index == 0 ? halfChord : 0.0);
        bvec2 isValid = greaterThan(min(min(s, tMax - s), min(pastStart, root)), vec2(0.0));
        vec2 value = exp(-extinction * (travelled + s)) * abs(cosine) / root;
        if (isValid.x) sum += value.x * henyeyGreenstein(cosScattering.x, g);
        if (isValid.y) sum += value.y * henyeyGreenstein(cosScattering.y, g);
        angle = mod(angle + PI - 2.0 * refracted, 2.0 * PI);
        probability *= survival;
    }
    return power * sum;
}
