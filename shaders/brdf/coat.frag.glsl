// One sample of what a BRDF reflects from the cloud or the sphere, averaged with the samples before it.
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
#endif
#include "model"

// Half vectors are drawn evenly out to this angle and ever more thinly beyond, which suits a lobe of any width.
const float FINEST = 0.005, GROWTH = log(1.0 + 0.5 * PI / FINEST);

uniform int sampleIndex, directionCount;
uniform uint seed;
// That of this sample in the mean.
uniform float share;
uniform sampler2D earlier;
out vec4 mean;

float lobePdf(vec3 wi, vec3 wo, vec3 normal) {
    vec3 halfway = normalize(wi + wo);
    float sine = max(length(cross(halfway, normal)), 1e-7);
    return 1.0 / (GROWTH * (FINEST + atan(sine, dot(halfway, normal))) * 2.0 * PI * sine * 4.0 * dot(halfway, wo));
}

// From the environment, half of the directions follow its brightness and half the lobe (Veach's balance heuristic).
vec3 reflected(vec3 normal, vec3 wo) {
    // As in BRDF Explorer, the tangent runs around the Y axis.
    vec3 tangent = normalize(vec3(normal.z + 1e-9, 0.0, -normal.x)), sum = vec3(0.0);
    mat3 frame = mat3(tangent, cross(normal, tangent), normal);
    uvec4 start = randomBits(uvec4(gl_FragCoord.xy, seed, 0u));
    for (int k = 0; k < directionCount; k++) {
        vec3 wi = toLight, weight = vec3(1.0);
        if (hasEnvironment) {
            vec4 u = r4Sequence(start, (sampleIndex * directionCount + k) / 2);
            float angle = FINEST * (exp(GROWTH * u.x) - 1.0);
            vec3 halfway = frame * vec3(sin(angle) * onCircle(2.0 * PI * u.y), cos(angle));
            wi = k % 2 == 0 ? sampleEnvironmentDirection(u).xyz : reflect(-wo, halfway);
            weight = 2.0 * lookUpLatLong(radianceMap, wi) / (environmentPdf(wi) + lobePdf(wi, wo, normal));
        }
        float cosine = dot(wi, normal);
        if (cosine > 0.0) {
            vec3 brdf = modelBrdf(wi, wo, normal, frame[0], frame[1]);
            sum += finiteSample(weight * cosine * max(finiteOrZero(brdf), 0.0)) + nonFiniteMark(brdf);
        }
    }
    return sum / float(directionCount);
}

void main() {
    vec3 wo = -cameraRayDirection(gl_FragCoord.xy), normal, light = vec3(1.0);
#if ON_SPHERE
    bool isCovered = intersectSphere(2.0 * eye, -wo, normal);
#else
    GBufferSample seen = readGBuffer();
    bool isCovered = seen.covered;
    normal = seen.normal * seen.facing;
    float turn = 0.618 * float(sampleIndex);
    if (!hasEnvironment) light = visibility(seen.position, normal, 0.0, turn) * goboAt(seen.position, 0.0);
#endif
    vec3 radiance = vec3(0.0);
    modelInit();
    // A smooth normal may face away at the outline.
    if (isCovered) radiance = light * reflected(normalize(normal + max(0.01 - dot(normal, wo), 0.0) * wo), wo);
    vec3 before = texelFetch(earlier, ivec2(gl_FragCoord.xy), 0).rgb;
    mean = vec4(share == 1.0 ? radiance : mix(before, radiance, share), 1.0);
}
