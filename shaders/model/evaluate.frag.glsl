// Runs the model once for each texel of `queries`. Alpha is 0 where its loops did not end.
#include "common/loop-limit"
#include "layout/plane-query"
#if REFLECTANCE
#define COEFFICIENTS_VARY
#endif
#include "model"

uniform sampler2D queries;
uniform sampler2D extinctions;
out vec4 result;

void main() {
    vec4 query = texelFetch(queries, ivec2(gl_FragCoord.xy), 0);
#if REFLECTANCE
    // The query is a reduced albedo, and the model sees coefficients that agree with it.
    vec3 extinction = texelFetch(extinctions, ivec2(gl_FragCoord.xy), 0).rgb;
    SigmaA = (1.0 - query.rgb) * extinction;
    SigmaS = query.rgb * extinction / (1.0 - G);
    modelInit();
    result.rgb = modelDiffuseReflectance(query.rgb);
#else
    modelInit();
    PlaneQuery plane = unpackPlaneQuery(query);
    result.rgb = modelBssrdf(vec3(0.0), vec3(plane.sinTheta, 0.0, plane.cosTheta), vec3(plane.exit, 0.0), No);
#endif
    result.a = modelRanAway() || loopsWereCutShort() ? 0.0 : 1.0;
}
