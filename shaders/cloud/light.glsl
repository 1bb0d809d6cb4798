// The irradiance that is transmitted into the surface, with shadow mapping and the gobo.
#include "common/constants"
#include "common/frame"
#include "layout/shadow-mode"
#include "lighting/environment"
#include "optics/fresnel"

const int JITTERED_TAPS = 16;
// A rotation by the golden angle.
const mat2 GOLDEN_TURN = mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888);

uniform float eta;
uniform vec3 toLight;
uniform bool twoSided;

uniform int shadowMode;
uniform sampler2DShadow shadowMap;
uniform mat4 worldToShadow;
uniform float shadowTexel;  // the side of a texel, in world units
uniform float shadowSide;
uniform float facetDepth;

uniform bool hasGobo;
uniform sampler2D goboTexture;

vec3 shadowMapCoords(vec3 position) {
    return 0.5 + 0.5 * (worldToShadow * vec4(position, 1.0)).xyz;
}

float shadowMapVisibility(vec3 position) {
    return textureLod(shadowMap, shadowMapCoords(position), 0.0);
}

// Normal-offset bias, which keeps a surface from shadowing itself even where its facets are large.
vec3 normalOffset(vec3 position, vec3 normal) {
    return position + normal * (1.5 * shadowTexel + 2.0 * facetDepth);
}

// The gobo's colour, filtered over `radius`.
// It is upright as the light sees it, and its shorter side spans the shadow map.
vec3 goboAt(vec3 position, float radius) {
    if (!hasGobo) return vec3(1.0);
    vec2 size = vec2(textureSize(goboTexture, 0));
    float pixels = min(size.x, size.y);
    vec2 uv = 0.5 + 0.5 * (worldToShadow * vec4(position, 1.0)).xy * pixels / size;
    return textureLod(goboTexture, uv, log2(max(radius * pixels / (shadowTexel * shadowSide), 1.0))).rgb;
}

// The lit fraction of a disc on the surface, by percentage-closer filtering (PCF).
// The taps lie in the tangent plane, so a slope needs no depth bias.
float visibility(vec3 position, vec3 normal, float radius, float rotation) {
    if (shadowMode == SHADOWS_OFF) return 1.0;
    vec3 centre = shadowMapCoords(normalOffset(position, normal));
    mat3 disc = mat3(worldToShadow) * orthonormalBasis(normal) * (0.5 * max(radius, 1.5 * shadowTexel));
    int taps = shadowMode == SHADOWS_OFFSET ? 1 : shadowMode == SHADOWS_PCF ? 9 : JITTERED_TAPS;
    vec2 spoke = onCircle(2.0 * PI * rotation);
    float lit = 0.0;
    for (int i = 0; i < taps; i++) {
        vec2 offset = taps == JITTERED_TAPS ? sqrt((float(i) + 0.5) / float(JITTERED_TAPS)) * spoke
            : taps == 9 ? 0.6 * vec2(i % 3 - 1, i / 3 - 1) : vec2(0.0);
        // The rim is raised, or it would dip into a concave surface.
        lit += textureLod(shadowMap, centre + disc * vec3(offset, 0.25 * dot(offset, offset)), 0.0);
        spoke = GOLDEN_TURN * spoke;
    }
    return taps == 1 ? step(0.5, lit) : lit / float(taps);
}

float directionalIrradiance(vec3 position, vec3 normal, float radius, float rotation) {
    if (twoSided && dot(normal, toLight) < 0.0) normal = -normal;
    float cosThetaI = min(dot(normal, toLight), 1.0);
    if (cosThetaI <= 0.0) return 0.0;
    return cosThetaI * fresnelTransmittance(cosThetaI, eta) * visibility(position, normal, radius, rotation);
}

// The transmitted irradiance, with shadows averaged over `radius`. `rotation` in [0, 1) turns the PCF taps.
vec3 irradianceAt(vec3 position, vec3 normal, float radius, float rotation) {
    if (hasEnvironment) return lookUpLatLong(irradianceMap, normal);
    return directionalIrradiance(position, normal, radius, rotation) * goboAt(position, radius);
}
