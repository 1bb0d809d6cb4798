// A light sample that is chosen before the point that it will illuminate is known.
#include "scene/scene-data"
#include "scene/lights"

// Counts the lights, and the environment if some of it exceeds `environmentCap`. Only that excess is sampled.
uniform int sampledLightCount;
// See core/lighting/capped-environment.ts. The excess's alias table follows the grid in `environmentTable`.
uniform float environmentCap, excessCount, excessPower;

// The versine of 2°. A distant light of a smaller radius is rarely hit, so its caustics use next-event estimation.
const float NARROW_VERSINE = 6e-4;

struct LightPoint {
    // A point on a quad light if w is 1, or the direction to a distant light if w is 0.
    vec4 position;
    // The radiance divided by the pdf, which is per unit area for a quad light: its geometry term is applied later.
    vec3 weight;
    // A quad light's normal times its area, and how far short of it a shadow ray stops.
    vec4 quad;
    bool isNarrow;
};

#if HAS_ENVIRONMENT
// The environment's radiance, and with `isCapped` only what lies under the cap. One lookup serves both kinds of path.
vec3 evalCappedEnvironment(vec3 direction, bool isCapped) {
    vec2 coords = latLongTexelCoords(radianceMap, direction), t = fract(coords);
    vec3 sum = vec3(0.0);
    for (int k = 0; k < 4; k++) {
        ivec2 tap = ivec2(k & 1, k >> 1);
        vec2 weight = mix(1.0 - t, t, vec2(tap));
        vec3 radiance = mapTexel(radianceMap, ivec2(floor(coords)) + tap);
        float scale = isCapped ? min(environmentCap / max(luminance(radiance), 1e-30), 1.0) : 1.0;
        sum += weight.x * weight.y * radiance * scale;
    }
    return sum;
}

// Samples the environment's excess over the cap: a pixel from the alias table, and then a direction from the tent
// filter that interpolates that pixel.
LightPoint sampleExcess(vec4 u) {
    float index = min(floor(u.z * excessCount), excessCount - 1.0);
    ExcessEntry entry = unpackExcessEntry(environmentTableTexel(environmentGridSize.x * environmentGridSize.y + index));
    MapPixel chosen = unpackMapPixel(u.w < entry.threshold ? entry.pixel : entry.aliasPixel);
    ivec2 pixel = ivec2(chosen.x, chosen.y);
    vec2 size = vec2(textureSize(radianceMap, 0)), centred = 2.0 * u.xy - 1.0;
    vec2 uv = (vec2(pixel) + 0.5 + sign(centred) * (1.0 - sqrt(1.0 - abs(centred)))) / size;
    float sinTheta = abs(sin(PI * uv.y));
    vec2 horizontal = sinTheta * onCircle(2.0 * PI * (uv.x - 0.5));
    vec3 direction = mapToWorld * vec3(horizontal.x, -cos(PI * uv.y), horizontal.y),
        radiance = mapTexel(radianceMap, pixel);
    vec3 weight = radiance / luminance(radiance) * excessPower * sinTheta / sin(PI * (float(pixel.y) + 0.5) / size.y);
    vec3 weightOverPmf = excessCount > 0.0 ? float(sampledLightCount) * weight : vec3(0.0);
    return LightPoint(vec4(direction, 0.0), weightOverPmf, vec4(0.0), false);
}
#endif

// The radiance of the infinite lights in this direction, relative to a rough estimate of what a medium scatters back.
float relativeRadiance(vec3 direction) {
    float ratio = 0.0;
#if HAS_ENVIRONMENT
    // The pdf is near the luminance over its integral, so this is the luminance over its mean.
    ratio = excessCount > 0.0 ? 4.0 * PI * environmentPdf(direction) : 0.0;
#endif
#if HAS_LIGHTS
    for (int light = quadLightCount; light < lightCount; light++) {
        vec4 cone = lightPlacement(light);
        if (isInCone(direction, cone)) ratio += 2.0 * PI * coneRadiance(cone.w);
    }
#endif
    return ratio;
}

LightPoint sampleLightPoint(vec4 u) {
    float count = float(sampledLightCount);
    int light = min(int(u.z * count), sampledLightCount - 1);
    u.z = fract(u.z * count);
    LightPoint point = LightPoint(vec4(0.0), vec3(0.0), vec4(0.0), false);
#if HAS_LIGHTS
    vec4 placement = lightPlacement(light);
    vec3 emissionOverPmf = count * lightEmission(light);
    vec4 toLight = vec4(sampleCone(placement, u.xy), 0.0);
    float versine = coneVersine(placement);
    point = LightPoint(toLight, emissionOverPmf * 2.0 / (2.0 - versine), vec4(0.0), versine < NARROW_VERSINE);
#endif
#if HAS_QUADS
    vec3 edgeU = lightEdgeU(light), edgeV = lightEdgeV(light);
    vec4 position = vec4(placement.xyz + (u.x - 0.5) * edgeU + (u.y - 0.5) * edgeV, 1.0);
    if (light < quadLightCount)
        point = LightPoint(position, emissionOverPmf, vec4(cross(edgeU, edgeV), quadRayOffset(placement)), false);
#endif
#if HAS_ENVIRONMENT
    if (light == lightCount) point = sampleExcess(u);
#endif
    return point;
}

// The light sample as it is seen from `from`. Its pdf is left at 0, since no MIS against BSDF sampling applies.
LightSample lightSampleFrom(LightPoint point, vec3 from) {
#if HAS_QUADS
    vec3 offset = point.position.xyz - from;
    float dist = length(offset);
    float geometryTerm = max(-dot(offset, point.quad.xyz), 0.0) / (dist * dist * dist);
    if (point.position.w > 0.0) {
        return LightSample(offset / dist, 0.9999 * dist - point.quad.w, point.weight * geometryTerm, 0.0);
    }
#endif
    return LightSample(point.position.xyz, T_INF, point.weight, 0.0);
}
