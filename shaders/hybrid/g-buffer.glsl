// What each pixel sees, as hybrid/surfaces.frag wrote it.
#include "common/packing"

// The position, and one more than the object's number. That is 0 where nothing is seen.
uniform sampler2D gPositions;
// The folded normal, then the face's and the roughness and metalness as pairs.
uniform sampler2D gNormals;
// The colour, and the share of its material's emission. A filled object emits nothing, and has −1 there.
uniform sampler2D gColors;
// A frame ago: the place as shares of the picture's sides, and the depth. Then a number that stays with the object.
uniform sampler2D gFormer;

vec4 here(sampler2D target) {
    return texelFetch(target, ivec2(gl_FragCoord.xy), 0);
}

int objectHere() {
    return int(here(gPositions).w) - 1;
}
