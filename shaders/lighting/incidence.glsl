// The model's mean over the directions from which light enters at Ni.
#include "common/frame"
#include "layout/incidence"
#include "lighting/environment"
#include "model"

uniform vec3 toLight;
// Directions about the normal, and their weights, that stand for uniform light. None, if one direction will do.
uniform int uniformDirectionCount;
uniform vec4 uniformDirections[UNIFORM_DIRECTIONS];
uniform float uniformMeanCosine;

IncidentSample uniformSample(int index) {
    return unpackIncidentSample(uniformDirections[index]);
}

// An environment is taken to be uniform light plus one directional light, with the same mean direction
// as it has. That is exact for either of those alone, and for any model that is linear in Wi.
vec3 meanBssrdf(vec3 Xi, vec3 Xo, vec3 Wo) {
    vec4 strongest = vec4(hasEnvironment ? Ni : toLight, 1.0);
    if (uniformDirectionCount > 0) {
        vec3 even = uniformMeanCosine * Ni;
        vec3 excess = mapToWorld * lookUpLatLong(incidenceMap, Ni) - even;
        float a = 1.0 - dot(even, even), b = dot(excess, even);
        float share = clamp((b + sqrt(b * b + a * dot(excess, excess))) / a, 1e-5, 1.0);
        strongest = vec4(normalize(excess + share * even), share);
    }
    vec3 value = vec3(0.0);
    for (int i = 0; i <= uniformDirectionCount; i++) {
        IncidentSample listed = uniformSample(max(i - 1, 0));
        vec4 spread = vec4(orthonormalBasis(Ni) * listed.direction, listed.weight * (1.0 - strongest.w));
        vec4 Wi = i == 0 ? strongest : spread;
        value += Wi.w * modelBssrdf(Xi, Wi.xyz, Xo, Wo);
    }
    return value;
}
