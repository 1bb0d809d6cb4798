// One sample of the radiance that a BRDF reflects from the mesh or the sphere, blended into the running mean.
#include "common/camera"
#include "common/finite"
#include "lighting/environment-sampling"
#include "transport/sampling"
#if ON_SPHERE
#include "sphere/hit"
uniform vec3 toLight;
#else
#include "cloud/light"
#include "cloud/g-buffer"
#include "cloud/coat-maps"
#endif
#include "model"

// The half vector's polar angle has a pdf ∝ 1 / (MIN_LOBE_ANGLE + θh), which suits a lobe of any width.
const float MIN_LOBE_ANGLE = 0.005, LOG_ANGLE_RANGE = log(1.0 + 0.5 * PI / MIN_LOBE_ANGLE);

uniform int sampleIndex, directionCount;
uniform uint seed;
// The weight of this sample in the running mean.
uniform float blendWeight;
uniform sampler2D previousImage;
out vec4 mean;

// The solid-angle pdf of `wi` under half-vector sampling. 1 / (4 wo · h) is the Jacobian of reflection.
float lobePdf(vec3 wi, vec3 wo, vec3 normal) {
    vec3 h = normalize(wi + wo);
    // The floor keeps the pdf finite in the exact mirror direction.
    float sinThetaH = max(length(cross(h, normal)), 1e-7);
    return 1.0 / (LOG_ANGLE_RANGE * (MIN_LOBE_ANGLE + atan(sinThetaH, dot(h, normal)))
        * 2.0 * PI * sinThetaH * 4.0 * dot(h, wo));
}

// Under an environment, samples alternate between the map and the lobe, combined by MIS (Veach's balance heuristic).
vec3 estimateReflectedRadiance(vec3 normal, vec3 wo) {
    // As in BRDF Explorer, the tangent runs around the Y axis. The 1e-9 keeps it defined at the poles.
    vec3 tangent = normalize(vec3(normal.z + 1e-9, 0.0, -normal.x));
    vec3 sum = vec3(0.0);
    mat3 frame = mat3(tangent, cross(normal, tangent), normal);
    uvec4 shift = randomBits(uvec4(gl_FragCoord.xy, seed, 0u));
    for (int k = 0; k < directionCount; k++) {
        vec3 wi = toLight, LiOverPdf = vec3(1.0);
        if (hasEnvironment) {
            vec4 u = r4Sequence(shift, (sampleIndex * directionCount + k) / 2);
            float thetaH = MIN_LOBE_ANGLE * (exp(LOG_ANGLE_RANGE * u.x) - 1.0);
            vec3 h = frame * vec3(sin(thetaH) * onCircle(2.0 * PI * u.y), cos(thetaH));
            wi = k % 2 == 0 ? sampleEnvironmentDirection(u).xyz : reflect(-wo, h);
            LiOverPdf = 2.0 * lookUpLatLong(radianceMap, wi) / (environmentPdf(wi) + lobePdf(wi, wo, normal));
        }
        float cosThetaI = dot(wi, normal);
        if (cosThetaI > 0.0) {
            vec3 brdf = modelBrdf(wi, wo, normal, frame[0], frame[1]);
            sum += finiteSample(LiOverPdf * cosThetaI * max(finiteOrZero(brdf), 0.0)) + nonFiniteMark(brdf);
        }
    }
    return sum / float(directionCount);
}

void main() {
    vec3 wo = -cameraRayDirection(gl_FragCoord.xy), normal, light = vec3(1.0);
#if ON_SPHERE
    bool isCovered = intersectSphere(2.0 * eye, -wo, normal);
#else
    GBufferSample gBuffer = readGBuffer();
    bool isCovered = gBuffer.covered;
    normal = gBuffer.normal * gBuffer.facing;
    float rotation = 0.618 * float(sampleIndex);
    if (!hasEnvironment) light = visibility(gBuffer.position, normal, 0.0, rotation) * goboAt(gBuffer.position, 0.0);
    vec4 finish = coatNormalAndRoughness(gBuffer);
    normal = finish.xyz * gBuffer.facing;
#if SETS_ROUGHNESS
    modelSetRoughness(finish.w);
#endif
#endif
    vec3 radiance = vec3(0.0);
    modelInit();
    // A shading normal may face away from the camera at the silhouette, so it is bent towards `wo`.
    if (isCovered)
        radiance = light * estimateReflectedRadiance(normalize(normal + max(0.01 - dot(normal, wo), 0.0) * wo), wo);
    vec3 previousMean = texelFetch(previousImage, ivec2(gl_FragCoord.xy), 0).rgb;
    mean = vec4(blendWeight == 1.0 ? radiance : mix(previousMean, radiance, blendWeight), 1.0);
}
