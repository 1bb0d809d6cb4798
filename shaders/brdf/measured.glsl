// A measured BRDF, from the table that core/brdf/measured.ts describes. It defines what a translated .brdf file does.
#include "common/constants"
#include "common/texels"

uniform sampler2D brdfTable;
// The number of cells over θh, θd and φd.
uniform ivec3 brdfTableSize;

void modelInit() {}
bool modelRanAway() { return false; }

// Where a pair of directions lies in the table, from 0 to 1 along each axis.
vec3 brdfTableCoords(vec3 L, vec3 V, vec3 N) {
    vec3 sum = L + V, difference = L - V;
    vec3 H = normalize(sum), binormal = cross(N, H);
    // acos() would lose the small angles, where a highlight lies.
    float thetaH = atan(length(binormal), dot(N, H));
    float thetaD = atan(length(difference), length(sum));
    // φd is undefined where θh or θd is 0, and so is atan(0, 0).
    vec2 around = vec2(dot(difference, cross(binormal, H)), dot(difference, binormal));
    float phiD = around == vec2(0.0) ? 0.0 : atan(around.y, around.x);
    // Swapping L and V adds π to φd, so by reciprocity the table needs only half a turn.
    return vec3(sqrt(max(thetaH, 0.0) * 2.0 / PI), thetaD * 2.0 / PI, fract(phiD / PI));
}

// φd wraps around, and the other angles are clamped.
vec3 brdfTableCell(ivec3 cell) {
    ivec2 thetas = clamp(cell.xy, ivec2(0), brdfTableSize.xy - 1);
    int phi = cell.z < 0 ? brdfTableSize.z - 1 : cell.z < brdfTableSize.z ? cell.z : 0;
    return texelFetch(brdfTable, indexToTexel((thetas.x * brdfTableSize.y + thetas.y) * brdfTableSize.z + phi), 0).rgb;
}

vec3 modelBrdf(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) {
    if (dot(N, L) <= 0.0 || dot(N, V) <= 0.0) return vec3(0.0);
    vec3 place = brdfTableCoords(L, V, N) * vec3(brdfTableSize);
    if (!interpolatesTable()) return max(brdfTableCell(ivec3(place)), 0.0);

    // A trilinear filter between the cells' centres, which leaves out the missing samples.
    ivec3 corner = ivec3(floor(place - 0.5));
    vec3 t = fract(place - 0.5), sum = vec3(0.0), weight = vec3(0.0);
    for (int k = 0; k < 8; k++) {
        ivec3 offset = ivec3(k >> 2, k >> 1, k) & 1;
        vec3 value = brdfTableCell(corner + offset), shares = mix(1.0 - t, t, vec3(offset));
        vec3 share = shares.x * shares.y * shares.z * step(0.0, value);
        sum += share * value;
        weight += share;
    }
    // A cell has at least 1/8 of the weight anywhere within it. So this floor acts only in a missing cell, which it
    // fades to 0 at its centre.
    return sum / max(weight, 0.125);
}
