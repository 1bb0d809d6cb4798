// Where everything was in the previous frame, as renderer/pipelines/hybrid/motion.ts writes it.
#include "common/texels"
#include "layout/motion"

uniform sampler2D motion;
uniform int firstMotionRecord;

vec4 motionTexel(int texel) {
    return texelFetch(motion, indexToTexel(firstMotionRecord + texel), 0);
}
