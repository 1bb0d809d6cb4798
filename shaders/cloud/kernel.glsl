// Looks up the split diffusion profile of core/optics/near-field.ts: how much of a cluster's flux reaches a pixel.
#include "common/constants"
#include "cloud/kernel-tables"
#include "cloud/medium"
#include "cloud/octree"
#include "cloud/points"
#include "layout/near-field"

// The variance, in squared spacings, of the narrowest Gaussian that the points sample smoothly.
const float SPLAT_VARIANCE = 1.44;
// In point spacings: the radius of the near field, and the distance within which an octree node is always opened.
const float NEAR_FIELD_EXTENT = 7.0, ALWAYS_OPEN_DISTANCE = 3.0;

// A float's exponent gives the row and its leading mantissa bits the column, so no logarithm is needed.
ivec2 tableCell(float distanceSquared, float unit) {
    float key = max(distanceSquared, 0.0) / (unit * unit) + TABLE_OFFSET;
    int cell = (floatBitsToInt(key) - floatBitsToInt(TABLE_OFFSET)) >> (23 - TABLE_SHIFT);
    return ivec2(cell & ((1 << TABLE_SHIFT) - 1), min(cell >> TABLE_SHIFT, tableRows - 1));
}

uniform vec2 tableTexelSize;

Kernel lookUpKernel(int table, float distanceSquared) {
#ifdef MAPPED
    float stretch = pixelMedium.stretch;
    ivec2 texel = tableCell(distanceSquared, stretch * spacing) * ivec2(3, 1);
    texel.y += scaleLevelRow() + 1 + table * tableRows;
    // common/texels.glsl says why these are not texelFetch.
    vec2 uv = (vec2(texel) + 0.5) * tableTexelSize, right = vec2(tableTexelSize.x, 0.0);
    Kernel kernel = Kernel(textureLod(kernelTables, uv, 0.0), textureLod(kernelTables, uv + right, 0.0),
        textureLod(kernelTables, uv + 2.0 * right, 0.0));
    // A stretched profile spreads the same light over more area. The second table is already an integral over area.
    return table == TABLE_NEAR_FIELD_THROUGH_PLANE ? kernel : kernel * (1.0 / (stretch * stretch));
#else
    return texelFetch(kernelTables, tableCell(distanceSquared, spacing) + ivec2(0, table * tableRows), 0).rgb;
#endif
}

// The far field's mean over a cluster, by a two-point rule that matches the mean and variance of the squared distance.
// The value at the centroid alone would be too low, by a fraction that grows with the cluster.
Kernel meanFarField(Cluster cluster, vec3 offset) {
    float mean = dot(offset, offset) + dot(cluster.variances, vec3(1.0));
    float projectedVariance = dot(cluster.variances, offset * offset)
        + 2.0 * dot(cluster.covariances, offset.xxy * offset.yzz);
    float deviation = 2.0 * sqrt(max(projectedVariance, 0.0));
    return 0.5 * (lookUpKernel(TABLE_FAR_FIELD, mean - deviation) + lookUpKernel(TABLE_FAR_FIELD, mean + deviation));
}

bool withinNearField(vec3 offset) {
    return dot(offset, offset) < NEAR_FIELD_EXTENT * NEAR_FIELD_EXTENT * spacing * spacing;
}

// On a part thinner than the point spacing, the near field also reaches through from the far side. That side is taken
// to be a plane, whose irradiance and distance come from a Gaussian splat of the points on it.
Kernel nearFieldFromBehind(vec3 offset, float totalVariance, vec3 emitterNormal, vec3 pixelNormal) {
    float opposed = smoothstep(0.2, 0.7, -dot(emitterNormal, pixelNormal));
    if (opposed == 0.0) return Kernel(0.0);
    float depth = dot(offset, normalize(emitterNormal));
    float variance = SPLAT_VARIANCE + 0.5 * totalVariance / (spacing * spacing);
    float lateralSquared = (dot(offset, offset) - depth * depth) / (spacing * spacing);
    float splat = opposed * exp(-0.5 * lateralSquared / variance) / (2.0 * PI * variance);
    return splat * lookUpKernel(TABLE_NEAR_FIELD_THROUGH_PLANE, depth * depth);
}
