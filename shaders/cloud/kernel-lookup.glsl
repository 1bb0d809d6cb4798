// Reads the tables of the split diffusion profile, from core/optics/near-field.ts.
#include "cloud/medium"
#include "cloud/points"
#include "layout/near-field"

// The radius of the near field, in point spacings.
const float NEAR_FIELD_EXTENT = 7.0;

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
    return fetchTexel(kernelTables, tableCell(distanceSquared, spacing) + ivec2(0, table * tableRows)).rgb;
#endif
}
