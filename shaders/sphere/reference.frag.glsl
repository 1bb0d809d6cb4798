// Random walks from the camera into the sphere, one channel at a time, as in core/sphere/random-walk.ts.
// Each pixel starts its next path as soon as one ends, and an unfinished path resumes in the next pass.
#include "common/finite"
#include "common/hash"
#include "layout/sphere"
#include "lighting/light-list"
#include "transport/sampling"
#include "sphere/hit"
#include "sphere/light-sampling"

// A packed SphereMedium for each channel.
uniform vec4 channels[3];
uniform vec3 causticProbabilities;
uniform mat3 listToWorld;
uniform uint seed;
uniform int pathCount;
uniform int stepCount;
uniform bool resuming;
uniform sampler2D positions, directions, radianceSums, counters;
layout(location = 0) out vec4 outState[SPHERE_PATH_TEXELS];

SpherePath path;

uvec4 bitsFor(uint stream) {
    uint pixel = uint(gl_FragCoord.x) | uint(gl_FragCoord.y) << 16;
    return randomBits(uvec4(pixel, path.pathsBegun, 2u * uint(path.steps) + stream, seed));
}

void generateCameraRay() {
    path.pathsBegun++;
    path.steps = 0.0;
    vec4 u = unitFloats(bitsFor(0u));
    path.steps = 1.0;
    path.light = int(u.z * float(lightCount));
    vec3 ray = cameraRayDirection(gl_FragCoord.xy - 0.5 + u.xy), entry;
    if (!intersectSphere(2.0 * eye, ray, entry)) return;
    path.signedHits--;
    path.exitWeight = fresnelTransmittance(min(-dot(ray, entry), 1.0), eta) / (eta * eta);
    path.position = entry;
    SphereMedium medium = unpackSphereMedium(channels[int(path.pathsBegun) % 3]);
    path.throughput = float(path.exitWeight > 0.0 && medium.albedo > 0.0);
    path.direction = refract(ray, entry, 1.0 / eta);
    path.isIsotropic = false;
}

// Samples a free path that is forced to end before `tMax`. Returns it, and the probability of such a collision.
// In a nearly clear medium 1 − exp() has no precision left, so the linear limit is used.
vec2 forcedCollision(float extinction, float tMax, float u) {
    float opticalDepth = extinction * tMax;
    float collisionProbability = 1.0 - exp(-opticalDepth);
    return opticalDepth < 1e-3
        ? vec2(u * tMax, opticalDepth)
        : vec2(-log(1.0 - u * collisionProbability) / extinction, collisionProbability);
}

// Takes one step of the walk. Returns the radiance that its next-event estimation adds.
float advance(SphereMedium medium, float causticProbability, vec3 toLight) {
    uvec4 bits = bitsFor(0u);
    vec4 u = unitFloats(bits), v = unitFloats(bitsFor(1u));
    vec3 p = path.position, d = path.direction;
    float extinction = medium.extinction;
    float albedo = medium.albedo;
    float distanceToBoundary = 1.0 - length(p);
    float light = 0.0;
    bool isFirst = path.steps++ == 1.0;
    // A float cannot count beyond 2²⁴, and a stuck counter would repeat the same random numbers for ever.
    if (path.steps >= exp2(24.0)) path.steps = 2.0;

    if (path.isIsotropic && distanceToBoundary > float(WOS_START_MARGINS) * medium.wosMargin) {
        path.position += (distanceToBoundary - medium.wosMargin) * samplePhase(vec3(0.0, 0.0, 1.0), 0.0, u.yz);
        path.throughput *= exp(logWalkOnSpheresWeight((distanceToBoundary - medium.wosMargin) * medium.wosDecay));
    } else {
        float tMax = sqrt(max(dot(p, d) * dot(p, d) + 1.0 - dot(p, p), 0.0)) - dot(p, d);
        float probability = isFirst ? 1.0 : causticProbability;
        // This loop is an `if`: a software renderer runs both sides of a branch, but skips a loop that no lane needs.
        for (float remaining = probability - v.w; remaining > 0.0; remaining--) {
            float caustic = estimateCausticLight(toLight, extinction, p, d, tMax, v.xy);
            light = path.throughput * albedo * extinction * caustic / probability;
        }

        float freePath = sampleExponential(bits.x) / extinction;
        vec2 neeSample = isFirst ? forcedCollision(extinction, tMax, v.w) : vec2(freePath, freePath < tMax);
        light += path.throughput * albedo * neeSample.y
            * evalRefractedLight(toLight, extinction, p + min(neeSample.x, tMax) * d, d);
        p += min(freePath, tMax) * d;
        path.position = p;
        if (freePath >= tMax) {
            // The path ends if it is transmitted, or if its chord is so short that it would graze for ever.
            if (u.y < fresnelTransmittance(min(abs(dot(p, d)), 1.0), 1.0 / eta) || tMax < 1e-7) path.throughput = 0.0;
            path.direction = normalize(reflect(d, normalize(p)));
            path.isIsotropic = false;
            return light;
        }
        path.direction = samplePhase(d, g, u.yz);
        path.isIsotropic = u.w < isotropicProbability(g, u.y);
        path.throughput *= albedo;
    }
    if (path.throughput < float(ROULETTE_THRESHOLD) * albedo) path.throughput *= v.z < 0.5 ? 0.0 : 2.0;
    return light;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    path = unpackSpherePath(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
    path.throughput = pixelMissesSphere(2.0 * eye) ? -1.0 : 0.0;
    path.signedHits = -1.0;
    if (resuming) {
        path = unpackSpherePath(
            texelFetch(positions, pixel, 0), texelFetch(directions, pixel, 0),
            texelFetch(radianceSums, pixel, 0), texelFetch(counters, pixel, 0));
    }

    for (int i = 0; i < stepCount && path.throughput >= 0.0; i++) {
        if (path.throughput == 0.0 && int(path.pathsBegun) == pathCount) path.throughput = -1.0;
        if (path.throughput == 0.0) generateCameraRay();
        if (path.throughput <= 0.0) continue;
        int channel = int(path.pathsBegun) % 3, light = path.light;
        SphereMedium medium = unpackSphereMedium(channels[channel]);
        float contribution = advance(medium, causticProbabilities[channel], listToWorld * listedLightDirection(light));
        vec3 mask = vec3(equal(ivec3(0, 1, 2), ivec3(channel)));
        path.radiance += finiteSample(mask * listedLightPower(light) * path.exitWeight * contribution);
    }
    packSpherePath(path, outState[0], outState[1], outState[2], outState[3]);
}
