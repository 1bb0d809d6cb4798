// One photon for each texel. A pass takes a bounded number of steps, and the next pass goes on from there.
// At its end a photon's first texel becomes a PhotonExit.
#include "common/texels"
#include "transport/photon"

uniform int photonCount;
uniform float entrySine;
uniform uvec2 key;
uniform int firstStep;
uniform int stepCount;
uniform sampler2D places;
uniform sampler2D directions;
uniform sampler2D weights;
layout(location = 0) out vec4 place;
layout(location = 1) out vec4 direction;
layout(location = 2) out vec4 weight;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    int index = texelToIndex(gl_FragCoord.xy);
    if (firstStep == 0) {
        vec3 entry = vec3(-entrySine, 0.0, sqrt(1.0 - entrySine * entrySine));
        int layer = index < photonCount ? 1 : DEAD;
        Photon launched = Photon(vec3(0.0), layer, entry, 0.0, 0.0, 0.0, -float(ROULETTE_INTERVAL), false);
        packPhoton(launched, place, direction, weight);
    } else {
        place = texelFetch(places, texel, 0);
        direction = texelFetch(directions, texel, 0);
        weight = texelFetch(weights, texel, 0);
    }
    if (unpackPhotonExit(place).signedScatterings < 0.0) return;

    Photon photon = unpackPhoton(place, direction, weight);
    for (int i = 0; i < stepCount && isInside(photon); i++) {
        advance(photon, randomBits(uvec4(index, firstStep + i, key)));
    }

    packPhoton(photon, place, direction, weight);
    if (isInside(photon)) return;
    float carried = photon.layer == DEAD ? 0.0 : exp(photon.logWeight);
    float signedWeight = photon.layer > 0 ? -carried : carried;
    packPhotonExit(PhotonExit(photon.position.xy, signedWeight, -1.0 - photon.scatterings), place);
}
