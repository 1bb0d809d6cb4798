// The light that enters the surface.
#include "common/constants"
#include "common/frame"
#include "lighting/environment"
#include "optics/fresnel"

// In the order of SHADOW_MODES.
const int SHADOWS_OFF = 0, SHADOWS_OFFSET = 1, SHADOWS_PCF = 2;
const int JITTERED_TAPS = 16;
const float GOLDEN_ANGLE = 2.39996323;

uniform float eta;
uniform vec3 toLight;
uniform bool twoSided;

uniform int shadowMode;
uniform sampler2DShadow shadowMap;
uniform mat4 worldToShadow;
uniform float shadowTexel;  // its side in the world
uniform float shadowSide;
uniform float facetDepth;

uniform bool isFiltered;
uniform sampler2D filterPicture;

float litAt(vec3 position) {
    return textureLod(shadowMap, 0.5 + 0.5 * (worldToShadow * vec4(position, 1.0)).xyz, 0.0);
}

// Lifting a lookup keeps a surface from shadowing itself, even where its facets are large.
vec3 liftedOff(vec3 position, vec3 normal) {
    return position + normal * (1.5 * shadowTexel + 2.0 * facetDepth);
}

// The picture stands upright in the light, and its shorter side spans the shadow map.
vec3 filterAt(vec3 position, float radius) {
    if (!isFiltered) return vec3(1.0);
    vec2 size = vec2(textureSize(filterPicture, 0));
    float pixels = min(size.x, size.y);
    vec2 place = 0.5 + 0.5 * (worldToShadow * vec4(position, 1.0)).xy * pixels / size;
    return textureLod(filterPicture, place, log2(max(radius * pixels / (shadowTexel * shadowSide), 1.0))).rgb;
}

// The lit share of a disc on the surface. Taps lie in the tangent plane, so a slope needs no depth bias.
float visibility(vec3 position, vec3 normal, float radius, float turn) {
    if (shadowMode == SHADOWS_OFF) return 1.0;
    vec3 lifted = liftedOff(position, normal);
    if (shadowMode == SHADOWS_OFFSET) return step(0.5, litAt(lifted));

    mat3 frame = frameAround(normal);
    radius = max(radius, 1.5 * shadowTexel);
    bool onGrid = shadowMode == SHADOWS_PCF;
    int taps = onGrid ? 9 : JITTERED_TAPS;
    float lit = 0.0;
    for (int i = 0; i < taps; i++) {
        vec2 offset = onGrid
            ? 0.6 * vec2(i % 3 - 1, i / 3 - 1)
            : sqrt((float(i) + 0.5) / float(taps)) * onCircle(GOLDEN_ANGLE * float(i) + 2.0 * PI * turn);
        // The rim is raised, or it would dip into a concave surface.
        lit += litAt(lifted + frame * (radius * vec3(offset, 0.25 * dot(offset, offset))));
    }
    return lit / float(taps);
}

// Transmitted irradiance, with shadows averaged over `radius`. `turn` in [0, 1) rotates the taps.
vec3 irradianceAt(vec3 position, vec3 normal, float radius, float turn) {
    if (hasEnvironment) return lookAlong(irradianceMap, normal);
    if (twoSided && dot(normal, toLight) < 0.0) normal = -normal;
    float cosine = min(dot(normal, toLight), 1.0);
    if (cosine <= 0.0) return vec3(0.0);
    return cosine * fresnelTransmittance(cosine, eta) * visibility(position, normal, radius, turn) * filterAt(position, radius);
}
