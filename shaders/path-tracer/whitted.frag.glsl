// One step of Whitted's ray tracer: Phong shading, a hard shadow for each light, and one ray onwards.
#include "bsdf/disney"
#include "scene/lights"
#include "path-tracer/path"
#include "scene/surface"

uniform int maxDepth, shadowDepth;
uniform bool showsSurface;

// The normalized Phong BRDF (Lafortune and Willems 1994) times cos θi, with an exponent that matches the roughness.
vec3 phong(Material m, vec3 diffuse, vec3 normal, vec3 toLight) {
    float alpha = max(m.roughness * m.roughness, 0.05);
    float exponent = 0.5 / (alpha * alpha);
    float cosAlpha = max(dot(reflect(path.direction, normal), toLight), 1e-9);
    float highlight = (exponent + 2.0) / (2.0 * PI) * pow(cosAlpha, exponent);
    vec3 specular = (m.kind == MATERIAL_MATTE ? 0.0 : highlight) * microfacetFresnel(m, 1.0).rgb;
    return (diffuse / PI + specular) * max(dot(normal, toLight), 0.0);
}

vec3 ambientRadiance(vec3 normal) {
    return hasEnvironment ? lookUpLatLong(irradianceMap, normal) / PI : backgroundColor;
}

void advance(bool isDraining) {
    Hit hit = intersectScene(path.origin, path.direction, T_INF, false);
    Surface surface = surfaceAt(Hit(max(hit.object, 0), hit.at), path.origin, path.direction);
    bool isFront = dot(path.direction, surface.geometricNormal) < 0.0;
    if (hit.object < 0) addRadiance(path.depth == 0 ? evalBackground(path.direction) : evalEnvironment(path.direction));
    else if (surface.light >= 0 && !isFront) addRadiance(lightEmission(surface.light));
    if (hit.object < 0 || surface.light >= 0) path.throughput = vec3(0.0);

    Material m = surface.material;
    if (isTranslucent(m.kind)) {
        // A translucent object is drawn opaque here, in the colour of its map or its medium.
        m.color = opaqueAlbedo(surface);
        m.transmission = 0.0;
        if (!showsSurface) m.kind = MATERIAL_MATTE;
    }
    if (!isFront && refracts(m)) {
        m.eta = 1.0 / m.eta;
        if (objectHasInterior(max(hit.object, 0))) {
            path.throughput *= exp(-materialSigmaA(surface.materialIndex) * hit.at.distance);
        }
    }
    vec3 normal = shadingFrame(surface, -path.direction)[2];
    vec3 diffuse = diffuseAlbedo(m);
    addRadiance(m.emission + diffuse * ambientRadiance(normal));
    if (transmitsDiffusely(m)) addRadiance(diffuseTransmittance(m) * ambientRadiance(-normal));
    path.depth++;
    for (int k = 0; k < lightCount && isAlive(); k++) {
        LightSample light = sampleLight(k, surface.position, vec4(0.5, 0.5, 0.0, 0.0));
        float cosTheta = dot(normal, light.direction);
        bool isBehind = transmitsDiffusely(m) && cosTheta < 0.0;
        vec3 bsdf = isBehind ? -cosTheta * diffuseTransmittance(m) / PI : phong(m, diffuse, normal, light.direction);
        vec3 Ld = (k < quadLightCount ? light.weight : lightEmission(k)) * bsdf;
        float tMax = Ld != vec3(0.0) && path.depth <= shadowDepth ? light.distance : -1.0;
        vec3 origin = offsetRayOrigin(surface, isBehind ? path.direction : -path.direction);
        if (intersectScene(origin, light.direction, tMax, true).object < 0) addRadiance(Ld);
    }

    // A ray does not split, so glass follows the stronger of reflection and refraction.
    vec4 fresnel = m.kind == MATERIAL_MATTE ? vec4(0.0) : microfacetFresnel(m, -dot(path.direction, normal));
    vec3 reflectance = fresnel.rgb * (1.0 - m.roughness) * (1.0 - m.roughness);
    bool transmits = fresnel.a > luminance(reflectance);
    path.throughput *= transmits ? fresnel.a * specularTransmissionColor(m) : reflectance;
    vec3 transmitted = transmittedDirection(m, path.direction, normal);
    path.direction = normalize(transmits ? transmitted : reflect(path.direction, normal));
    path.origin = offsetRayOrigin(surface, path.direction);
    if (path.depth >= maxDepth || luminance(path.throughput) < 1e-3) path.throughput = vec3(0.0);
}

bool hasPendingRay() {
    return false;
}

#include "path-tracer/main-loop"
