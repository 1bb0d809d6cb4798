// Looks up a mesh's maps at each pixel: those of the medium, or with FOR_COAT those of the coat. Each has two, which
// HAS_FIRST_MAP and HAS_SECOND_MAP stand for. The taps cover the sample's part of the pixel and stay inside its
// triangle, so nothing bleeds across a seam as it would from a mipmap.
#include "cloud/g-buffer"
#include "cloud/triangles"
#include "common/hash"
#include "maps/maps"

// A bilinear tap averages about this many texels.
const float TEXELS_PER_TAP = 2.0;
const int FIRST_ROLE = FOR_COAT == 1 ? MAP_NORMAL : MAP_COLOR;
const int SECOND_ROLE = FOR_COAT == 1 ? MAP_ROUGHNESS : MAP_MEAN_FREE_PATH;

uniform sampler2D triangleIndices;
uniform int mapSet, maxTaps, sampleIndex;
// The side of the sample's part of the pixel, in pixels, and the most texels that one unit of u or v spans.
uniform float footprint, texelsPerUv;
uniform vec3 ownReflectance;

// The barycentric weights at which the camera's ray through a raster position meets the triangle's plane.
vec3 weightsAt(mat3 corners, vec2 rasterPosition) {
    vec3 direction = rayCorner + rasterPosition.x * rayAcross + rasterPosition.y * rayUp;
    vec3 first = corners[1] - corners[0], second = corners[2] - corners[0], across = cross(direction, eye - corners[0]);
    vec2 weights = vec2(dot(second, across), -dot(first, across)) / (dot(cross(first, second), direction) + 1e-30);
    return vec3(1.0 - weights.x - weights.y, weights);
}

// Moves barycentric weights into their triangle.
vec3 inside(vec3 weights) {
    vec3 positive = max(weights, 1e-6);
    return positive / dot(positive, vec3(1.0));
}

// The medium has its reflectance and the scale of its mean free path, and the coat its normal and its roughness. The
// pixel must have a triangle.
vec4 lookUpPixelMaps(out vec3 position) {
    vec2 index = texelFetch(triangleIndices, ivec2(gl_FragCoord.xy), 0).xy;
    int triangle = int(index.x) + (int(index.y) << 16) - 1;
    vec4 a = triangleFloats(triangle, 0), b = triangleFloats(triangle, 1), c = triangleFloats(triangle, 2);
    vec4 rest = triangleFloats(triangle, 3);
    mat3 corners = mat3(a.xyz, b.xyz, c.xyz), colors = mat3(vec3(1.0), vec3(1.0), vec3(1.0));
    mat3x2 uvs = mat3x2(a.w, rest.x, b.w, rest.y, c.w, rest.z);
#if HAS_VERTEX_COLORS
    uvec4 words = triangleWords(triangle, 4);
    colors = mat3(unpackMapWord(words.x), unpackMapWord(words.y), unpackMapWord(words.z));
    colors = matrixCompMult(colors, colors);
#endif
    vec3 centre = weightsAt(corners, gl_FragCoord.xy);
    position = corners * inside(centre);
    mat2x3 sides = footprint * mat2x3(weightsAt(corners, gl_FragCoord.xy + vec2(1.0, 0.0)) - centre,
        weightsAt(corners, gl_FragCoord.xy + vec2(0.0, 1.0)) - centre);
    vec2 texels = texelsPerUv * vec2(length(uvs * sides[0]), length(uvs * sides[1]));
    int taps = clamp(int(ceil(min(max(texels.x, 1.0) * max(texels.y, 1.0), 1e6) / TEXELS_PER_TAP)), 1, maxTaps);
    // A magnified map needs no filter but its own.
    sides *= smoothstep(0.5, 1.5, max(texels.x, texels.y));
    uint bits = hash(uint(gl_FragCoord.x) + hash(uint(gl_FragCoord.y) + hash(uint(sampleIndex))));
    vec2 shift = vec2(unitFloat(bits), unitFloat(hash(bits)));

    ivec4 addresses = ivec4(mapTexel(mapSet));
    MaterialMap firstMap = readMaterialMap(addresses[FIRST_ROLE], int(rest.w));
    MaterialMap secondMap = readMaterialMap(addresses[SECOND_ROLE], int(rest.w));
    vec4 sum = vec4(0.0);
    for (int tap = 0; tap < taps; tap++) {
        // A golden-ratio lattice, shifted in each pixel so that what aliasing is left is noise and not a pattern.
        vec2 offset = fract(shift + float(tap) * vec2(1.0 / float(taps), 0.618034)) - 0.5;
        vec3 weights = inside(centre + sides * offset);
        MapPoint at = MapPoint(uvs * weights, colors * weights, int(rest.w));
        MapValues values = NO_MAPS;
        if (HAS_FIRST_MAP == 1) applyMap(firstMap, FIRST_ROLE, at, values);
        if (HAS_SECOND_MAP == 1) applyMap(secondMap, SECOND_ROLE, at, values);
#if FOR_COAT
        sum += vec4(values.normal, values.roughness);
#else
        sum += vec4(values.reflectance.r < 0.0 ? ownReflectance : values.reflectance, values.meanFreePathScale);
#endif
        // common/loop-limit.glsl says why the loop is tested twice.
        if (tap + 1 >= taps) break;
    }
    sum /= float(taps);
#if FOR_COAT
    vec2 first = uvs[1] - uvs[0], second = uvs[2] - uvs[0];
    mat2x3 edges = mat2x3(corners[1] - corners[0], corners[2] - corners[0]) * sign(determinant(mat2(first, second)));
    vec3 dpdu = edges * vec2(second.y, -first.y), dpdv = edges * vec2(-second.x, first.x);
    sum.xyz = bendNormal(readGBuffer().normal, dpdu, dpdv, sum.xyz);
#endif
    return sum;
}
