// What a mesh's normal and roughness maps say at a pixel. They act on the coat alone.
#include "cloud/g-buffer"

uniform sampler2D coatMaps;

// The roughness is negative where the coat keeps its own.
vec4 coatNormalAndRoughness(GBufferSample gBuffer) {
#if HAS_COAT_MAPS
    vec4 texel = texelFetch(coatMaps, ivec2(gl_FragCoord.xy), 0);
    if (dot(texel.xyz, texel.xyz) > 0.5) return texel;
#endif
    return vec4(gBuffer.normal, -1.0);
}
