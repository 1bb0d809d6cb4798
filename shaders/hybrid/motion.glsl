// The list of renderer/pipelines/hybrid/motion.ts: where everything was a frame ago.
#include "common/texels"

uniform sampler2D motion;
uniform int firstMotionRecord;

vec4 motionRecord(int object, int part) {
    return texelFetch(motion, listTexel(firstMotionRecord + 4 * object + part), 0);
}
