// Where light entered a surface that a .bssrdf model describes: probe rays along three axes (King et al. 2013).
#include "model/profile"
#include "world/path"
#include "world/surface"
#if DIRECT
#include "model"
#endif

const vec3 AXIS_CHANCES = vec3(0.25, 0.25, 0.5);
const int MOST_CROSSINGS = 32;

// Of core/sphere/chords.ts, for a disc of radius `widest`.
uniform sampler2D chordEdges;
uniform float widest;
uniform float millimetres;  // in one unit of the world
uniform float meanTransmittance;

float edgeAt(int bin) {
    return texelFetch(chordEdges, listTexel(bin), 0).x;
}

// On the disc, up to a constant factor.
float densityAt(float radius) {
    float share = radius * radius / (widest * widest);
    int bin = 0;
    for (int stride = CHORD_BINS / 2; stride > 0; stride /= 2) bin += edgeAt(bin + stride) <= share ? stride : 0;
    return 1.0 / max(edgeAt(bin + 1) - edgeAt(bin), 1e-20);
}

// Picks a point of the object, and returns one over its density in mm², or 0 if there is none.
float sampleEntry(int object, Surface exit, mat3 frame, out Surface entry) {
    vec4 u = random4();
    int axis = u.z < AXIS_CHANCES.x ? 0 : u.z < AXIS_CHANCES.x + AXIS_CHANCES.y ? 1 : 2;
    float bin = u.x * float(CHORD_BINS), inner = edgeAt(int(bin)), outer = edgeAt(int(bin) + 1);
    vec3 along = frame[axis];
    vec3 middle = exit.position + frameAround(along) * vec3(widest * sqrt(mix(inner, outer, fract(bin))) * onCircle(2.0 * PI * u.y), 0.0);

    // Of the places where the probe crosses the surface, the nearer are kept more often.
    Hit kept = nothingWithin(0.0);
    float keptScore = 0.0, scores = 0.0, t = -widest;
    for (int i = 0; i < MOST_CROSSINGS; i++) {
        Hit hit = nothingWithin(widest - t);
        meetObject(object, middle + t * along, along, false, hit);
        if (hit.object < 0) break;
        t = hit.at.distance += t;
        float score = densityAt(distance(middle + t * along, exit.position));
        scores += score;
        if (random4().x * scores <= score) {
            kept = hit;
            keptScore = score;
        }
        t += 4.0 * exit.clearance;
    }
    kept.object = object;
    entry = surfaceAt(kept, middle, along);

    vec3 offset = (entry.position - exit.position) * frame, density = AXIS_CHANCES * abs(entry.face * frame);
    for (int k = 0; k < 3; k++) density[k] *= k == axis ? 1.0 / (outer - inner) : densityAt(sqrt(max(dot(offset, offset) - offset[k] * offset[k], 0.0)));
    float disc = PI * widest * widest * millimetres * millimetres * float(CHORD_BINS);
    return scores > 0.0 ? disc * scores / (keptScore * dot(density, vec3(1.0))) : 0.0;
}

// Rd · Ft(wi) / (1 − F̄): what takes the place of a matte surface's colour.
vec3 modelledColor(Surface entry, vec3 wi, Surface exit, vec3 wo) {
#if DIRECT
    Ni = entry.normal;
    No = exit.normal;
    vec3 value = modelBssrdf(millimetres * entry.position, wi, millimetres * exit.position, wo);
#else
    vec3 value = tabulated(millimetres * distance(entry.position, exit.position));
#endif
    path.radiance += nonFiniteMark(value);
    return max(value, 0.0) * fresnelTransmittance(min(abs(dot(wi, entry.normal)), 1.0), exit.material.eta) / meanTransmittance;
}
