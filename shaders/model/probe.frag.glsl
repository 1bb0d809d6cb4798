// Evaluates a BSSRDF or a BRDF for each query, which is PARTS vectors. Alpha is 0 where its loops did not end.
#include "common/loop-limit"
#include "model"

uniform sampler2D queries;
out vec4 result;

vec3 queryVector(int k) {
    return texelFetch(queries, ivec2(PARTS * int(gl_FragCoord.x) + k, gl_FragCoord.y), 0).xyz;
}

void main() {
    modelInit();
#if PARTS == 2
    result.rgb = modelBrdf(queryVector(0), queryVector(1),
        vec3(0.0, 0.0, 1.0), vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0));
#else
    Ni = queryVector(4);
    No = queryVector(5);
    result.rgb = modelBssrdf(queryVector(0), queryVector(1), queryVector(2), queryVector(3));
#endif
    result.a = modelRanAway() || loopsWereCutShort() ? 0.0 : 1.0;
}
