// The medium under a pixel, as its maps give it. Light is gathered per unit of reflectance, for the four anchors of
// core/maps/anchors.ts. A mat3x4 holds them, with a column for each channel.
#include "cloud/kernel-tables"
#include "maps/reflectance-levels"

// The reflectance, and in alpha the scale of the mean free path.
uniform sampler2D gBufferMaps;
// The scale levels go down from the largest scale, by this many octaves each.
uniform float largestScale, scaleLevelStep;
uniform int scaleLevelCount;
uniform vec4 anchorLevels[3], anchorTotals[3];
// These have an entry for each scale level.
uniform vec4 farFieldTotals[3 * MAX_SCALE_LEVELS], nearFieldRadii[MAX_SCALE_LEVELS];

// The most by which a cubic may leave the line between two anchors, as a logarithm. Noise would take it further.
const float MAX_BEND = 0.35;
// A table is stretched, or shrunk by at most this part of a level: a narrower far field would show the points.
const float MAX_SHRINKING = 0.25;

struct PixelMedium {
    vec3 reflectance;
    float meanFreePathScale;
    int scaleLevel;
    // The factor by which the profile is wider than that of its scale level's tables.
    float stretch;
    // The anchors' weights, for interpolating between the nearest two and between all four.
    mat3x4 linear, cubic;
};

PixelMedium pixelMedium = PixelMedium(vec3(1.0), 1.0, 0, 1.0, mat3x4(0.0), mat3x4(0.0));

void setPixelMedium(vec4 texel) {
    pixelMedium.reflectance = texel.rgb;
    pixelMedium.meanFreePathScale = texel.a > 0.0 ? texel.a : 1.0;
    float octaves = log2(largestScale / pixelMedium.meanFreePathScale);
    pixelMedium.scaleLevel = clamp(int(ceil(octaves / scaleLevelStep - MAX_SHRINKING)), 0, scaleLevelCount - 1);
    pixelMedium.stretch = exp2(float(pixelMedium.scaleLevel) * scaleLevelStep - octaves);

    vec3 levels = levelOf(texel.rgb);
    for (int c = 0; c < 3; c++) {
        vec4 at = anchorLevels[c], offset = clamp(levels[c], at.x, at.w) - at;
        vec3 past = clamp(offset.xyz / (at.yzw - at.xyz), 0.0, 1.0);
        pixelMedium.linear[c] = vec4(1.0, past) - vec4(past, 0.0);
        pixelMedium.cubic[c] =
            offset.yzwx * offset.zwxy * offset.wxyz / ((at - at.yzwx) * (at - at.zwxy) * (at - at.wxyz));
    }
}

void readPixelMedium() {
    setPixelMedium(texelFetch(gBufferMaps, ivec2(gl_FragCoord.xy), 0));
}

vec3 mixAnchors(mat3x4 values) {
    return vec4(1.0) * matrixCompMult(pixelMedium.linear, values);
}

// Light fades exponentially, so its logarithm is interpolated. Only a model that goes negative cannot have that.
vec3 interpolateAnchors(mat3x4 values) {
    vec3 result = mixAnchors(values);
    for (int c = 0; c < 3; c++) {
        vec4 each = values[c], linear = pixelMedium.linear[c];
        vec2 highest = max(each.xy, each.zw);
        float largest = max(highest.x, highest.y);
        vec4 logs = log(max(each / max(largest, 1e-30), 1e-9));
        float line = dot(linear, logs), limit = 2.0 * MAX_BEND * (1.0 - dot(linear, linear));
        float curve = line + clamp(dot(pixelMedium.cubic[c], logs) - line, -limit, limit);
        if (all(greaterThanEqual(each, vec4(0.0)))) result[c] = largest * exp(curve);
    }
    return result;
}

// The near field is what the far field leaves of the total, so no interpolation can lose energy.
vec3 nearFieldTotal() {
    int at = 3 * pixelMedium.scaleLevel;
    return mixAnchors(mat3x4(anchorTotals[0], anchorTotals[1], anchorTotals[2]))
        - interpolateAnchors(mat3x4(farFieldTotals[at], farFieldTotals[at + 1], farFieldTotals[at + 2]));
}

float nearFieldMedianRadius() {
    return pixelMedium.stretch * dot(pixelMedium.linear * vec3(1.0 / 3.0), nearFieldRadii[pixelMedium.scaleLevel]);
}

// The first row of the pixel's scale level in the tables, which packTables of mapped-kernel.ts lays out.
int scaleLevelRow() {
    return 1 + pixelMedium.scaleLevel * (1 + 3 * tableRows);
}

// Gives the medium's coefficients per mm, and returns the total reflectance that the model has with them.
vec3 pixelCoefficients(out vec3 absorption, out vec3 scattering) {
    vec3 place = float(MEDIA_PER_LEVEL) * levelOf(pixelMedium.reflectance), fraction = fract(place);
    ivec3 below = ivec3(place);
    mat3 values;
    for (int k = 0; k < 9; k++) {
        int field = k / 3, c = k % 3;
        float low = texelFetch(kernelTables, ivec2(3 * below[c] + field, 0), 0)[c];
        float high = texelFetch(kernelTables, ivec2(3 * below[c] + 3 + field, 0), 0)[c];
        values[field][c] = low == high ? low : low * pow(high / low, fraction[c]);
    }
    absorption = values[0] / pixelMedium.meanFreePathScale;
    scattering = values[1] / pixelMedium.meanFreePathScale;
    return values[2];
}
