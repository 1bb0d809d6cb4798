// Evaluates the model on a plane under normal incidence, in many media. Each medium has `rowsPerMedium` rows, which
// follow the texels of `exits`. Alpha is 0 where the model's loops did not end.
#include "common/loop-limit"
#include "layout/model-medium"
#define MEDIUM_VARIES
#include "model"

uniform sampler2D exits;
uniform sampler2D media;
uniform int rowsPerMedium;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int row = pixel.y / rowsPerMedium;
    ModelMedium medium = unpackModelMedium(
        texelFetch(media, ivec2(0, row), 0), texelFetch(media, ivec2(1, row), 0),
        texelFetch(media, ivec2(2, row), 0), texelFetch(media, ivec2(3, row), 0));
    SigmaA = medium.sigmaA;
    SigmaS = medium.sigmaS;
    G = medium.g;
    IOR = medium.ior;
    FresnelMoments = medium.fresnelMoments;
    modelInit();

    vec2 exit = texelFetch(exits, ivec2(pixel.x, pixel.y - row * rowsPerMedium), 0).xy;
    result.rgb = modelBssrdf(vec3(0.0), Ni, vec3(exit, 0.0), No);
    result.a = modelRanAway() || loopsWereCutShort() ? 0.0 : 1.0;
}
