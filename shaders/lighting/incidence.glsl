// Averages the BSSRDF over the incident directions at a point with the normal Ni.
#include "common/frame"
#include "layout/incidence"
#include "lighting/environment"
#include "model"

uniform vec3 toLight;
// A quadrature for uniform light: directions about the normal, and their weights. It is empty if one direction will do.
uniform int uniformDirectionCount;
uniform vec4 uniformDirections[UNIFORM_DIRECTIONS];
uniform float uniformMeanCosine;

IncidentSample uniformSample(int index) {
    return unpackIncidentSample(uniformDirections[index]);
}

// An environment is approximated by uniform light plus one directional light, which together match its mean incident
// direction. That is exact for either of those alone, and for any model that is linear in Wi.
vec3 meanBssrdf(vec3 Xi, vec3 Xo, vec3 Wo) {
    vec4 directional = vec4(hasEnvironment ? Ni : toLight, 1.0);
    if (uniformDirectionCount > 0) {
        vec3 uniformMean = uniformMeanCosine * Ni;
        vec3 excess = mapToWorld * lookUpLatLong(incidenceMap, Ni) - uniformMean;
        // Solves |excess + f · uniformMean| = f for the directional fraction f. Its floor keeps the direction defined.
        float a = 1.0 - dot(uniformMean, uniformMean), b = dot(excess, uniformMean);
        float directionalFraction = clamp((b + sqrt(b * b + a * dot(excess, excess))) / a, 1e-5, 1.0);
        directional = vec4(normalize(excess + directionalFraction * uniformMean), directionalFraction);
    }
    vec3 value = vec3(0.0);
    for (int i = 0; i <= uniformDirectionCount; i++) {
        IncidentSample quadrature = uniformSample(max(i - 1, 0));
        vec4 uniformPart = vec4(orthonormalBasis(Ni) * quadrature.direction, quadrature.weight * (1.0 - directional.w));
        vec4 Wi = i == 0 ? directional : uniformPart;
        value += Wi.w * modelBssrdf(Xi, Wi.xyz, Xo, Wo);
    }
    return value;
}
