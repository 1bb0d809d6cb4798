// Samples the entry point of a BSSRDF material, with probe rays along three axes (King et al. 2013).
#include "path-tracer/model-material"
#include "path-tracer/path"

const vec3 AXIS_PROBABILITIES = vec3(0.25, 0.25, 0.5);
const int MAX_CROSSINGS = 32;

uniform float maxProbeRadius;

// The inverse CDF of (radius / maxProbeRadius)².
float inverseCdfAt(int bin) {
    return chordEdgeAt(exitMedium.chordTable, bin);
}

// The area pdf of a probe at this radius, up to a constant factor. The floor guards against a bin of width 0.
float probeRadiusPdf(float radius) {
    float areaFraction = radius * radius / (maxProbeRadius * maxProbeRadius);
    int bin = 0;
    for (int stride = CHORD_BINS / 2; stride > 0; stride /= 2)
        bin += inverseCdfAt(bin + stride) <= areaFraction ? stride : 0;
    return 1.0 / max(inverseCdfAt(bin + 1) - inverseCdfAt(bin), 1e-20);
}

// Samples an entry point on the object. Returns the reciprocal of its area pdf, in mm², or 0 if the probe misses.
float sampleBssrdfProbe(int object, Surface exit, mat3 frame, out Surface entry) {
    setExitMedium(exit);
    vec4 u = random4();
    int axis = u.z < AXIS_PROBABILITIES.x ? 0 : u.z < AXIS_PROBABILITIES.x + AXIS_PROBABILITIES.y ? 1 : 2;
    float bin = u.x * float(CHORD_BINS);
    float inner = inverseCdfAt(int(bin));
    float outer = inverseCdfAt(int(bin) + 1);
    vec3 probeDirection = frame[axis];
    vec2 onDisc = maxProbeRadius * sqrt(mix(inner, outer, fract(bin))) * onCircle(2.0 * PI * u.y);
    vec3 probeCentre = exit.position + orthonormalBasis(probeDirection) * vec3(onDisc, 0.0);

    // Reservoir sampling picks one of the probe's hits, and favours those near the exit point.
    Hit chosen = missWithin(0.0);
    float chosenWeight = 0.0, weightSum = 0.0, t = -maxProbeRadius;
    for (int i = 0; i < MAX_CROSSINGS; i++) {
        Hit hit = missWithin(maxProbeRadius - t);
        intersectObject(object, probeCentre + t * probeDirection, probeDirection, false, hit);
        if (hit.object < 0) break;
        t += hit.at.distance;
        hit.at.distance = t;
        float hitWeight = probeRadiusPdf(distance(probeCentre + t * probeDirection, exit.position));
        weightSum += hitWeight;
        if (random4().x * weightSum <= hitWeight) {
            chosen = hit;
            chosenWeight = hitWeight;
        }
        t += 4.0 * exit.rayOffset;
    }
    chosen.object = object;
    entry = plainSurfaceAt(chosen, probeCentre, probeDirection);

    // Any of the three axes could have found this point, so their pdfs add up: MIS with the balance heuristic.
    vec3 offset = (entry.position - exit.position) * frame;
    vec3 axisPdfs = AXIS_PROBABILITIES * abs(entry.geometricNormal * frame);
    for (int k = 0; k < 3; k++) {
        float radius = sqrt(max(dot(offset, offset) - offset[k] * offset[k], 0.0));
        axisPdfs[k] *= k == axis ? 1.0 / (outer - inner) : probeRadiusPdf(radius);
    }
    float normalization = PI * maxProbeRadius * maxProbeRadius * mmPerUnit * mmPerUnit * float(CHORD_BINS);
    return weightSum > 0.0 ? normalization * weightSum / (chosenWeight * dot(axisPdfs, vec3(1.0))) : 0.0;
}

// Rd · Ft(wi) / (1 − F̄): the BSSRDF factor that replaces the albedo of a Lambertian surface at the entry point.
vec3 evalBssrdfWeight(Surface entry, vec3 wi, Surface exit, vec3 wo) {
    vec3 value = evalModelProfile(entry, wi, exit, wo);
    path.radiance += nonFiniteMark(value);
    float cosThetaI = min(abs(dot(wi, entry.normal)), 1.0);
    return max(value, 0.0) * fresnelTransmittance(cosThetaI, exit.material.eta) / exitMedium.meanTransmittance;
}
