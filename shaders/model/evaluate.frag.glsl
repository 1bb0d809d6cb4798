// Runs the model once for each texel of `queries`. Alpha is 0 where the driver cut its loops short.
#include "common/loop-limit"
#include "model"

uniform sampler2D queries;
out vec4 result;

void main() {
    vec4 query = texelFetch(queries, ivec2(gl_FragCoord.xy), 0);
    modelInit();
#if REFLECTANCE
    result.rgb = modelDiffuseReflectance(query.rgb);
#else
    // Light enters the plane z = 0 at the origin, from (z, 0, w), and leaves straight up at (x, y).
    result.rgb = modelBssrdf(vec3(0.0), vec3(query.z, 0.0, query.w), vec3(query.xy, 0.0), No);
#endif
    result.a = loopsWereCutShort() ? 0.0 : 1.0;
}
