// The previous frame's transforms and skinned vertices, as renderer/pipelines/hybrid/motion.ts packs them.
#include "common/texels"
#include "layout/motion"

uniform sampler2D motion;
uniform int firstMotionRecord;

vec4 motionTexel(int texel) {
    return texelFetch(motion, indexToTexel(firstMotionRecord + texel), 0);
}
