// Reads the G-buffer that cloud/g-buffer.frag.glsl wrote.
#include "common/camera"

uniform sampler2D gBufferPositions;
uniform sampler2D gBufferNormals;
uniform sampler2D gBufferIrradiance;

struct GBufferSample {
    bool covered;
    vec3 position;
    vec3 normal;
    // `facing` is 1 for a front face, and -1 for a back face.
    float facing;
    vec3 irradiance;
};

GBufferSample readGBufferFrom(sampler2D positions, sampler2D normals, sampler2D irradiance) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 position = texelFetch(positions, pixel, 0);
    vec4 normal = texelFetch(normals, pixel, 0);
    return GBufferSample(position.w > 0.0, position.xyz, normal.xyz, normal.w, texelFetch(irradiance, pixel, 0).rgb);
}

GBufferSample readGBuffer() {
    return readGBufferFrom(gBufferPositions, gBufferNormals, gBufferIrradiance);
}
