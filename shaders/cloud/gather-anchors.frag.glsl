// Integrates as cloud/gather.frag.glsl does, for the vertices of a mesh with a colour map. It keeps the four anchors
// apart, so that each pixel can interpolate them by its own reflectance.
#include "cloud/emitters"
#include "cloud/vertex-culling"
#include "lighting/environment"
#if OCCLUDED
#include "cloud/ambient-visibility"
#endif

uniform int visitLimit;
uniform bool resuming;
uniform sampler2D previous, laterPrevious[3];
// Alpha is the cursor, or negative once the sums are complete.
layout(location = 0) out vec4 state;
layout(location = 1) out vec4 red;
layout(location = 2) out vec4 green;
layout(location = 3) out vec4 blue;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    GBufferSample vertex = readGBuffer();
    vertex.normal = normalize(vertex.normal + 1e-12);
    int cursor = resuming ? int(texelFetch(previous, texel, 0).a) : vertex.covered ? 0 : -1;
    bool isSkipped = isInOtherPart(vertex);
    if (isSkipped) cursor = -1;
    if (keepsTexel(isSkipped)) discard;
    Kernel sum = Kernel(0.0);
    int end = cursor < 0 ? cursor : emitterCount();
    for (int visit = 0; visit < visitLimit && cursor < end; visit++) {
        Emitter emitter;
        if (nextEmitter(cursor, vertex, emitter)) sum += weighKernel(emitter.kernel, emitter.flux);
        // common/loop-limit.glsl says why the loop is tested twice.
        if (cursor >= end) break;
    }
    if (resuming) {
        sum += Kernel(texelFetch(laterPrevious[0], texel, 0), texelFetch(laterPrevious[1], texel, 0),
            texelFetch(laterPrevious[2], texel, 0));
    }
#if OCCLUDED
    if (!resuming) {
        Kernel nearField;
        for (int c = 0; c < 3; c++) nearField[c] = anchorTotals[c] - farFieldTotals[c];
        sum += weighKernel(nearField, lookUpLatLong(irradianceMap, vertex.normal) * ambientVisibilityAt(vertex));
    }
#endif
    state = vec4(vec3(0.0), cursor < end ? cursor : -1);
    red = sum[0];
    green = sum[1];
    blue = sum[2];
}
