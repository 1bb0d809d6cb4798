// One pass of the separable blur (Jimenez et al. 2015): along the rows, or with IS_LAST along the columns. Each of the
// RANK terms of core/techniques/separable-kernel.ts has its own picture between the two passes.
#include "techniques/unseen-transmission"

// A row for each term's weights, then one for the offsets, and one with the total.
uniform sampler2D kernelTable;
uniform int taps;
#if IS_LAST
uniform sampler2D blurredRows[RANK];
out vec4 sum;
#else
layout(location = 0) out vec4 blurred[RANK];
#endif

// What this pass blurs, with a column for each term.
mat3 sourceAt(ivec2 pixel) {
#if IS_LAST
    mat3 source = mat3(0.0);
    source[0] = texelFetch(blurredRows[0], pixel, 0).rgb;
#if RANK > 1
    source[1] = texelFetch(blurredRows[1], pixel, 0).rgb;
#endif
#if RANK > 2
    source[2] = texelFetch(blurredRows[2], pixel, 0).rgb;
#endif
    return source;
#else
    return outerProduct(texelFetch(gBufferIrradiance, pixel, 0).rgb, vec3(1.0));
#endif
}

// The tangent that the camera sees along this pass's axis. Stepping along it foreshortens the kernel on a slope.
vec3 passTangent(GBufferSample pixel) {
    vec3 axis = normalize(IS_LAST == 1 ? rayUp : rayAcross);
    vec3 tangent = cross(pixel.normal, cross(axis, normalize(eye - pixel.position)));
    return dot(tangent, tangent) > 1e-8 ? normalize(tangent) : axis;
}

mat3 blur(GBufferSample pixel) {
    vec3 tangent = passTangent(pixel) * profileStretch();
    mat3 centre = sourceAt(ivec2(gl_FragCoord.xy)), sums = mat3(0.0);
    for (int tap = 0; tap < taps; tap++) {
        vec3 offset = tangent * tableAt(kernelTable, tap, RANK).r;
        ScreenSample seen = sampleScreen(pixel.position + offset);
        // The paper's "follow surface": a tap that leaves the surface takes the centre's colour.
        float leaves = seen.covered ? smoothstep(0.5, 1.5, depthOffset(seen, pixel) / (length(offset) + 1e-20)) : 1.0;
        bool isDark = !renormalizes && missesObject(seen, pixel.position + offset);
        mat3 source = float(!isDark) * (leaves * centre + (1.0 - leaves) * sourceAt(seen.pixel));
        for (int term = 0; term < RANK; term++) sums[term] += tableAt(kernelTable, tap, term) * source[term];
    }
    return sums;
}

void main() {
    GBufferSample pixel = readGBuffer();
    bvec2 isHidden = isInGuardBand();
    mat3 sums = mat3(0.0);
    readPixelMedium();
    // The last pass reads the rows of the guard band, but not its columns.
    if (pixel.covered && !isHidden.x && !(IS_LAST == 1 && isHidden.y)) sums = blur(pixel);
#if IS_LAST
    // The terms after the first have negative weights.
    sum = vec4(tableAt(kernelTable, 0, RANK + 1) * max(sums * vec3(1.0), 0.0), 0.0);
    if (pixel.covered) sum.rgb += unseenTransmission(pixel);
#else
    blurred[0] = vec4(sums[0], 0.0);
#if RANK > 1
    blurred[1] = vec4(sums[1], 0.0);
#endif
#if RANK > 2
    blurred[2] = vec4(sums[2], 0.0);
#endif
#endif
}
