// One photon for each texel. A pass takes a bounded number of steps, and the next pass goes on from there.
// At its end a photon's first texel becomes its exit: x, y, the signed weight, and −1 − its scatterings.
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
    int index = listIndex(gl_FragCoord.xy);
    if (firstStep == 0) {
        place = vec4(0.0, 0.0, 0.0, index < photonCount ? 1.0 : -1.0);
        direction = vec4(-entrySine, 0.0, sqrt(1.0 - entrySine * entrySine), 0.0);
        weight = vec4(0.0, 0.0, -float(ROULETTE_INTERVAL), 0.0);
    } else {
        place = texelFetch(places, texel, 0);
        direction = texelFetch(directions, texel, 0);
        weight = texelFetch(weights, texel, 0);
    }
    if (place.w < 0.0) return;

    Photon photon = Photon(place.xyz, int(place.w), direction.xyz, direction.w, weight.x, weight.y, weight.z, weight.w > 0.0);
    for (int i = 0; i < stepCount && isInside(photon); i++) advance(photon, randomBits(uvec4(index, firstStep + i, key)));

    direction = vec4(photon.direction, photon.scatterings);
    weight = vec4(photon.unsettled, photon.logWeight, photon.nextRoulette, photon.isotropic);
    if (isInside(photon)) {
        place = vec4(photon.position, photon.layer);
    } else {
        float carried = photon.layer == DEAD ? 0.0 : exp(photon.logWeight);
        place = vec4(photon.position.xy, photon.layer > 0 ? -carried : carried, -1.0 - photon.scatterings);
    }
}
