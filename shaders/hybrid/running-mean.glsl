// Blends a sample into the mean of its pixel's earlier samples.
uniform int sampleCount;
uniform sampler2D previousImage;

vec4 meanWith(vec3 value) {
    if (sampleCount == 1) return vec4(value, 1.0);
    return vec4(mix(texelFetch(previousImage, ivec2(gl_FragCoord.xy), 0).rgb, value, 1.0 / float(sampleCount)), 1.0);
}
