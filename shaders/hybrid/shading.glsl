// The hybrid renderer's surfaces, materials and environment lookups.
#include "bsdf/disney"
#include "common/camera"
#include "hybrid/g-buffer"
#include "hybrid/visibility"
#include "lighting/prefiltered"
#include "scene/lights"
#include "scene/surface"

uniform bool showsSurface;

#ifdef READS_VISIBILITY
Surface visibleSurface() {
    Hit hit = readVisibility();
    return surfaceAt(Hit(max(hit.object, 0), hit.at), eye, cameraRayDirection(gl_FragCoord.xy));
}
#else
Surface visibleSurface() {
    int object = max(readGObject(), 0);
    GBufferNormal normals = readGNormal();
    GBufferColor color = readGColor();
    ObjectSurface record = readObjectSurface(object);
    vec3 normal = octDecode(normals.octNormal);
    vec3 geometricNormal = octDecode(unpackUnorm2x12(normals.octGeometricNormal));
    mat3 rows = mat3(objectInverseTransform(object));
    vec3 tangent = cross(cross(rows[2], rows[0]), normal);
    Material m = readMaterial(max(record.material, 0));
    m.color = color.color;
    m.roughness = unpackUnorm2x12(normals.roughnessMetallic).x;
    m.metallic = unpackUnorm2x12(normals.roughnessMetallic).y;
    m.emission *= unpackColor(color.emissionScale);
    vec3 position = readGPosition().position;
    return Surface(position, geometricNormal, normal, tangent, record.rayOffset, record.material, m, record.light,
        color.color, -color.emissionScale);
}
#endif

bool hasReflectionRay(Surface surface) {
    return HAS_GLOSS == 1 && surface.light < 0 && surface.material.kind != MATERIAL_MATTE;
}

// The radiance that a camera ray finds on a surface, given the light that the surface reflects and scatters.
vec3 exitantRadiance(Surface surface, vec3 direction, vec3 scattered) {
    if (HAS_QUADS == 0 || surface.light < 0) return surface.material.emission + scattered;
    return dot(direction, surface.geometricNormal) > 0.0 ? lightEmission(surface.light) : vec3(0.0);
}

// The material to shade with. A translucent object keeps only its boundary's reflection, since its point cloud gives
// the subsurface light. Seen in a reflection, it is opaque instead.
Material shadedMaterial(Surface surface, vec3 wo, bool isReflected) {
    Material m = surface.material;
    // Constants let the compiler drop the lobes that no material has.
    if (HAS_GLASS == 0) m.transmission = 0.0;
    if (HAS_RARE_LOBES == 0) m.clearcoat = m.sheen = m.subsurface = m.anisotropic = 0.0;
    if (isTranslucent(m.kind)) {
        m.color = isReflected ? opaqueAlbedo(surface) : vec3(0.0);
        m.kind = m.kind == MATERIAL_DIFFUSE || !showsSurface ? MATERIAL_MATTE : MATERIAL_DISNEY;
        m.transmission = m.sheen = 0.0;
    }
    if (refracts(m) && dot(wo, surface.geometricNormal) < 0.0) m.eta = 1.0 / m.eta;
    return m;
}

// The specular lobe's approximate directional albedo. The last factor is a fit to the albedos in docs/scene.md.
vec3 specularAlbedo(Material m, float cosTheta) {
    float alpha = m.roughness * m.roughness;
    vec3 fresnel = microfacetFresnel(m, mix(cosTheta, 1.0, 0.7 * m.roughness)).rgb;
    return m.kind == MATERIAL_MATTE ? vec3(0.0) : fresnel * (1.0 - 0.69 * alpha * m.roughness);
}

// With hard reflections, a mirror (1) shows a quad light by its ray, and a rough surface (0) by a highlight instead.
float mirrorWeight(Material m) {
    return m.transmission > 0.0 ? 0.0 : 1.0 - smoothstep(0.05, 0.2, m.roughness);
}

struct BsdfLobes {
    // The diffuse reflection. Diffuse transmission is in neither of these.
    vec3 diffuse;
    // f · |cos θi| of all other lobes, and in alpha the solid-angle pdf with which sampleGlossy gives `wi`.
    vec4 glossy;
};

BsdfLobes evaluateLobes(Material m, vec3 wo, vec3 wi) {
#if HAS_GLOSS
    if (m.kind == MATERIAL_DISNEY) {
        float diffuseProbability = lobeProbabilities(m, wo).x;
        vec3 diffuse = wi.z > 0.0 ? diffuseLobe(m, wo, wi, dot(wo, normalize(wo + wi))) : vec3(0.0);
        vec3 transmitted = diffuseTransmittance(m) * max(-wi.z, 0.0) / PI;
        vec4 bothSides = vec4(diffuse + transmitted, diffuseProbability * diffusePdf(m, wi));
        vec4 glossy = max(evaluateDisney(m, wo, wi) - bothSides, 0.0);
        return BsdfLobes(diffuse, glossy / vec4(1.0, 1.0, 1.0, 1.0 - diffuseProbability));
    }
#endif
    return BsdfLobes(m.color * max(wi.z, 0.0) / PI, vec4(0.0));
}

// Samples any lobe but the diffuse one, by remapping u.z past it. The floor keeps rounding from choosing it.
vec3 sampleGlossy(Material m, vec3 wo, vec4 u) {
    return sampleDisney(m, wo, vec4(u.xy, mix(lobeProbabilities(m, wo).x, 1.0, max(u.z, 1e-4)), u.w));
}

// The environment's cosine-weighted mean radiance about a normal, without occlusion.
vec3 ambientRadiance(vec3 normal) {
#if HAS_ENVIRONMENT
    return lookUpLatLong(irradianceMap, normal) / PI;
#else
    return backgroundColor;
#endif
}

vec3 evalPrefilteredEnvironment(vec3 direction, float roughness) {
#if HAS_ENVIRONMENT
    return lookUpPrefiltered(direction, roughness, evalEnvironment(direction));
#else
    return backgroundColor;
#endif
}
