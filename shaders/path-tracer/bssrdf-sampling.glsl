// Where light entered a surface that a .bssrdf model describes: probe rays along three axes (King et al. 2013).
#include "model/profile"
#include "path-tracer/path"
#include "scene/surface"
#if EVALUATE_MODEL
#include "model"
#endif

const vec3 AXIS_PROBABILITIES = vec3(0.25, 0.25, 0.5);
const int MAX_CROSSINGS = 32;

// Of core/sphere/chords.ts, for a disc of radius `widest`.
uniform sampler2D chordEdges;
uniform float maxProbeRadius;
uniform float millimetres;  // in one unit of the world
uniform float meanTransmittance;

float edgeAt(int bin) {
    return texelFetch(chordEdges, indexToTexel(bin), 0).x;
}

// On the disc, up to a constant factor.
float probeRadiusPdf(float radius) {
    float share = radius * radius / (maxProbeRadius * maxProbeRadius);
    int bin = 0;
    for (int stride = CHORD_BINS / 2; stride > 0; stride /= 2) bin += edgeAt(bin + stride) <= share ? stride : 0;
    return 1.0 / max(edgeAt(bin + 1) - edgeAt(bin), 1e-20);
}

// Picks a point of the object, and returns one over its pdf in mm², or 0 if there is none.
float sampleBssrdfProbe(int object, Surface exit, mat3 frame, out Surface entry) {
    vec4 u = random4();
    int axis = u.z < AXIS_PROBABILITIES.x ? 0 : u.z < AXIS_PROBABILITIES.x + AXIS_PROBABILITIES.y ? 1 : 2;
    float bin = u.x * float(CHORD_BINS), inner = edgeAt(int(bin)), outer = edgeAt(int(bin) + 1);
    vec3 along = frame[axis];
    vec2 onDisc = maxProbeRadius * sqrt(mix(inner, outer, fract(bin))) * onCircle(2.0 * PI * u.y);
    vec3 middle = exit.position + orthonormalBasis(along) * vec3(onDisc, 0.0);

    // Of the places where the probe crosses the surface, the nearer are kept more often.
    Hit kept = missWithin(0.0);
    float keptScore = 0.0, scores = 0.0, t = -maxProbeRadius;
    for (int i = 0; i < MAX_CROSSINGS; i++) {
        Hit hit = missWithin(maxProbeRadius - t);
        intersectObject(object, middle + t * along, along, false, hit);
        if (hit.object < 0) break;
        t = hit.at.distance += t;
        float score = probeRadiusPdf(distance(middle + t * along, exit.position));
        scores += score;
        if (random4().x * scores <= score) {
            kept = hit;
            keptScore = score;
        }
        t += 4.0 * exit.rayOffset;
    }
    kept.object = object;
    entry = surfaceAt(kept, middle, along);

    vec3 offset = (entry.position - exit.position) * frame;
    vec3 pdf = AXIS_PROBABILITIES * abs(entry.geometricNormal * frame);
    for (int k = 0; k < 3; k++) {
        float radius = sqrt(max(dot(offset, offset) - offset[k] * offset[k], 0.0));
        pdf[k] *= k == axis ? 1.0 / (outer - inner) : probeRadiusPdf(radius);
    }
    float disc = PI * maxProbeRadius * maxProbeRadius * millimetres * millimetres * float(CHORD_BINS);
    return scores > 0.0 ? disc * scores / (keptScore * dot(pdf, vec3(1.0))) : 0.0;
}

// Rd · Ft(wi) / (1 − F̄): what takes the place of a matte surface's colour.
vec3 evalBssrdfWeight(Surface entry, vec3 wi, Surface exit, vec3 wo) {
#if EVALUATE_MODEL
    Ni = entry.normal;
    No = exit.normal;
    vec3 value = modelBssrdf(millimetres * entry.position, wi, millimetres * exit.position, wo);
#else
    vec3 value = lookUpProfile(millimetres * distance(entry.position, exit.position));
#endif
    path.radiance += nonFiniteMark(value);
    float cosine = min(abs(dot(wi, entry.normal)), 1.0);
    return max(value, 0.0) * fresnelTransmittance(cosine, exit.material.eta) / meanTransmittance;
}
