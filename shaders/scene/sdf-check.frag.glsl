// Evaluates the user's SDFs at points all over the unit cube. Alpha is 0 where the loops of an SDF did not end.
#include "common/constants"
#include "common/loop-limit"
#include "generated"

uniform int userSdfCount;
out vec4 result;

void main() {
    float pixel = dot(floor(gl_FragCoord.xy), vec2(1.0, CHECK_SIDE));
    vec3 p = fract(pixel * vec3(0.8191725, 0.6710436, 0.5497005) + 0.5) - 0.5;
    result = vec4(0.0);
    for (int index = 0; index < userSdfCount; index++) result.r += evalUserSdf(index, p);
    result.a = anySdfRanAway() || loopsWereCutShort() ? 0.0 : 1.0;
}
