// Traces one photon for each texel. A pass takes a bounded number of steps, and the next pass resumes from there.
// When a photon ends, its first texel becomes a PhotonExit.
#include "common/texels"
#include "transport/photon"

uniform int photonCount;
uniform float entrySine;
uniform uvec2 key;
uniform int firstStep;
uniform int stepCount;
uniform sampler2D positions;
uniform sampler2D directions;
uniform sampler2D weights;
layout(location = 0) out vec4 outPosition;
layout(location = 1) out vec4 outDirection;
layout(location = 2) out vec4 outWeight;
#if SCORES_FLUENCE
uniform sampler2D scored;
layout(location = 3) out vec4 outScores;
#endif

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    int index = texelToIndex(gl_FragCoord.xy);
    if (firstStep == 0) {
        vec3 entry = vec3(-entrySine, 0.0, sqrt(1.0 - entrySine * entrySine));
        int layer = index < photonCount ? 1 : DEAD;
        Photon launched = Photon(vec3(0.0), layer, entry, 0.0, 0.0, 0.0, -float(ROULETTE_INTERVAL), false);
        packPhoton(launched, outPosition, outDirection, outWeight);
    } else {
        outPosition = texelFetch(positions, texel, 0);
        outDirection = texelFetch(directions, texel, 0);
        outWeight = texelFetch(weights, texel, 0);
    }
#if SCORES_FLUENCE
    outScores = firstStep == 0 ? vec4(0.0) : texelFetch(scored, texel, 0);
    scores = unpackPhotonScores(outScores);
#endif
    if (unpackPhotonExit(outPosition).signedScatterings < 0.0) return;

    Photon photon = unpackPhoton(outPosition, outDirection, outWeight);
    for (int i = 0; i < stepCount && isInside(photon); i++) {
        advance(photon, randomBits(uvec4(index, firstStep + i, key)));
    }

    packPhoton(photon, outPosition, outDirection, outWeight);
#if SCORES_FLUENCE
    packPhotonScores(scores, outScores);
#endif
    if (isInside(photon)) return;
    float exitWeight = photon.layer == DEAD ? 0.0 : exp(photon.logWeight);
    float signedWeight = photon.layer > 0 ? -exitWeight : exitWeight;
    packPhotonExit(PhotonExit(photon.position.xy, signedWeight, -1.0 - photon.scatterings), outPosition);
}
