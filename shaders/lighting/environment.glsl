// Latitude-longitude maps, laid out as in core/lighting/environment.ts.
#include "common/constants"

uniform bool hasEnvironment;
uniform bool showsBackground;
uniform bool mirrorsEnvironment;
uniform mat3 mapToWorld;
uniform sampler2D radianceMap;
// These maps are indexed by the normal: the transmitted irradiance, and its mean incident direction.
uniform sampler2D irradianceMap;
uniform sampler2D incidenceMap;

vec2 directionToLatLong(vec3 direction) {
    vec3 d = direction * mapToWorld;
    // The 1e-20 avoids atan(0, 0) at the poles, which is undefined.
    return vec2(atan(d.z, d.x + 1e-20) / (2.0 * PI) + 0.5, atan(length(d.xz), -d.y) / PI);
}

// A direction's map coordinates in texels, with texel centres at whole numbers.
vec2 latLongTexelCoords(sampler2D map, vec3 direction) {
    return directionToLatLong(direction) * vec2(textureSize(map, 0)) - 0.5;
}

// Fetches a texel: columns wrap, and rows clamp at the poles. common/texels.glsl says why it uses textureLod.
vec3 mapTexel(sampler2D map, ivec2 texel) {
    vec2 uv = (vec2(texel) + 0.5) / vec2(textureSize(map, 0));
    return textureLod(map, vec2(fract(uv.x), uv.y), 0.0).rgb;
}

// A manual bilinear filter, since filtering float textures is optional in WebGL2.
vec3 bilinear(sampler2D map, ivec2 corner, vec2 t) {
    vec3 below = mix(mapTexel(map, corner), mapTexel(map, corner + ivec2(1, 0)), t.x);
    return mix(below, mix(mapTexel(map, corner + ivec2(0, 1)), mapTexel(map, corner + 1), t.x), t.y);
}

vec3 lookUpLatLong(sampler2D map, vec3 direction) {
    vec2 coords = latLongTexelCoords(map, direction);
    return bilinear(map, ivec2(floor(coords)), fract(coords));
}

// The background is filtered by a quadratic B-spline, because it is magnified so much that bilinear texels would show.
vec3 lookUpBackground(vec3 direction) {
    if (!showsBackground) return vec3(0.0);
    vec2 coords = latLongTexelCoords(radianceMap, direction) + 0.5;
    vec2 t = fract(coords);
    vec3 sum = vec3(0.0);
    for (int k = 0; k < 4; k++) {
        ivec2 tap = ivec2(k & 1, k >> 1);
        vec2 weight = mix(1.0 - t, t, vec2(tap));
        ivec2 corner = ivec2(floor(coords)) + tap - 1;
        sum += weight.x * weight.y * bilinear(radianceMap, corner, 0.5 * (t + 1.0 - vec2(tap)));
    }
    return sum;
}
