// One reflection ray for each covered pixel. What it meets gets its own shadow rays, and mirrors only the sky.
#include "hybrid/direct"

// Glass would be black if the ray ended on it.
const int MOST_CROSSINGS = 6 * HAS_GLASS;

uniform sampler2D earlierDirect;
out vec4 reflection;

struct Ray {
    vec3 origin, direction, weight;
    // With which it was drawn, or 0 if no shadow ray could have taken its way.
    float density;
    // How much it shows of a square light that it meets.
    float squareShare;
    // Light that is taken from the sky in place of a ray.
    vec3 untraced;
};

// Glass sends the ray the stronger of its two ways. Roughness blends the ray with the blurred sky, as in Kim's paper.
void turnSharply(inout Ray ray, Surface surface, Material m) {
    vec3 normal = shadingFrame(surface, -ray.direction)[2], mirrored = reflect(ray.direction, normal);
    float cosine = -dot(ray.direction, normal);
    vec3 returning = glossyColor(m, cosine), passing = facetShares(m, cosine).a * sqrt(m.color);
    bool passes = luminance(passing) > luminance(returning);
    if (passes && dot(ray.direction, surface.face) < 0.0) ray.untraced += ray.weight * returning * blurredSkyAlong(mirrored, m.roughness);
    ray.direction = normalize(passes ? refract(ray.direction, normal, 1.0 / refractingEta(m)) : mirrored);
    ray.origin = leaving(surface, ray.direction);
    ray.weight *= passes ? passing : returning;
    ray.density = 0.0;
    ray.squareShare = passes ? 1.0 : mirrorShare(m);
}

Ray firstRay(Surface surface, vec3 wo) {
    Material m = shadedMaterial(surface, wo, false);
    Ray ray = Ray(eye, -wo, vec3(m.kind == MATERIAL_DISNEY && surface.light < 0), 0.0, 1.0, vec3(0.0));
#if SAMPLED
    mat3 frame = shadingFrame(surface, wo);
    vec3 wi = sampleGlossy(m, wo * frame, evenNumbers(0));
    vec4 glossy = lobesOf(m, wo * frame, wi).glossy;
    ray.direction = wi == vec3(0.0) ? wo : normalize(frame * wi);
    ray.origin = leaving(surface, ray.direction);
    bool isKept = glossy.a > 0.0 && wi.z * dot(ray.direction, surface.face) * dot(wo, surface.face) > 0.0;
    if (isKept) ray.untraced += ray.weight * nonFiniteMark(glossy.rgb / glossy.a);
    ray.weight *= isKept ? finiteOrZero(glossy.rgb / glossy.a) : vec3(0.0);
    ray.density = wi.z > 0.0 ? glossy.a : 0.0;
#else
    turnSharply(ray, surface, m);
    ray.untraced += m.roughness * ray.weight * blurredSkyAlong(ray.direction, m.roughness);
    ray.weight *= 1.0 - m.roughness;
#endif
    return ray;
}

float shareOfRay(Ray ray, float lightDensity) {
    return ray.density > 0.0 ? shareOf(ray.density, lightDensity) : 1.0;
}

vec3 lightFromAfar(Ray ray, vec3 normal) {
#if SAMPLED
    return skyAlong(ray.direction) * shareOfRay(ray, ambientDensity(ray.direction, normal)) + conesAlong(ray.direction, ray.density, 1.0, 0.0);
#else
    return skyAlong(ray.direction);
#endif
}

void main() {
    Surface surface = surfaceHere();
    if (objectHere() < 0 || surface.light >= 0 || surface.material.kind == MATERIAL_MATTE) discard;
    vec3 wo = -rayThrough(gl_FragCoord.xy), firstNormal = shadingFrame(surface, wo)[2];
    Ray ray = firstRay(surface, wo);

    Hit hit;
    Material m;
    bool isGlass;
    for (int i = 0;; i++) {
        hit = traceWorld(ray.origin, ray.direction, ray.weight == vec3(0.0) ? -1.0 : T_INF, false);
        surface = surfaceAt(Hit(max(hit.object, 0), hit.at), ray.origin, ray.direction);
        m = shadedMaterial(surface, -ray.direction, true);
        isGlass = hit.object >= 0 && surface.light < 0 && m.transmission * (1.0 - m.metallic) > 0.5;
        if (isGlass && objectHasInterior(hit.object) && dot(ray.direction, surface.face) > 0.0) ray.weight *= exp(-materialSigmaA(surface.materialIndex) * hit.at.distance);
        if (!isGlass || i >= MOST_CROSSINGS) break;
        turnSharply(ray, surface, m);
    }

    bool isLit = hit.object >= 0 && surface.light < 0;
    vec3 radiance = directLight(surface, -ray.direction, true, isLit && !isGlass).reflected;
    if (firstSource > 0) {
        reflection = here(earlierDirect) + vec4(finiteSample(ray.weight * radiance), 0.0);
        return;
    }
    vec3 normal = shadingFrame(surface, -ray.direction)[2];
    if (hit.object < 0) radiance = lightFromAfar(ray, firstNormal);
    else if (isLit) radiance += m.emission + glossyColor(m, -dot(ray.direction, normal)) * blurredSkyAlong(reflect(ray.direction, normal), m.roughness);
    else if (dot(ray.direction, surface.face) > 0.0) radiance = ray.squareShare * lightEmission(surface.light) * shareOfRay(ray, squareDensity(surface.light, ray.direction, hit.at.distance));
    reflection = vec4(finiteSample(ray.untraced + ray.weight * radiance), 1.0);
}
