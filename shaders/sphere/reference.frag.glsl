// Random walks from the camera into the sphere, one channel at a time, as in core/sphere/walk.ts.
// Each pixel starts its next path as soon as one ends, and a pass leaves the present one for the next pass.
#include "common/finite"
#include "common/hash"
#include "lighting/light-list"
#include "transport/sampling"
#include "sphere/hit"
#include "sphere/source"

// For each channel: the extinction, the albedo, and the margin and decay of a jump.
uniform vec4 channels[3];
uniform vec3 onwardChances;
uniform mat3 listToWorld;
uniform uint seed;
uniform int pathCount;
uniform int stepCount;
uniform bool resuming;
uniform sampler2D places, directions, totals, counters;
// The position, and the path's weight: 0 between paths, negative after the last.
layout(location = 0) out vec4 place;
// The direction, and whether it was drawn isotropically.
layout(location = 1) out vec4 direction;
// The sum, and −1 − the paths that met the sphere.
layout(location = 2) out vec4 total;
// The paths begun, the present one's steps, its light, and the share of its radiance that leaves.
layout(location = 3) out vec4 counter;

vec4 unitFloats(uvec4 bits) {
    return vec4(bits >> 8) * exp2(-24.0);
}

uvec4 bitsFor(uint stream) {
    return randomBits(uvec4(uint(gl_FragCoord.x) | uint(gl_FragCoord.y) << 16, counter.x, 2u * uint(counter.y) + stream, seed));
}

void launch() {
    counter.xy = vec2(counter.x + 1.0, 0.0);
    vec4 u = unitFloats(bitsFor(0u));
    counter.yz = vec2(1.0, floor(u.z * float(lightCount)));
    vec3 ray = rayThrough(gl_FragCoord.xy - 0.5 + u.xy), entry;
    if (!hitsSphere(2.0 * eye, ray, entry)) return;
    total.a--;
    counter.w = fresnelTransmittance(min(-dot(ray, entry), 1.0), eta) / (eta * eta);
    place = vec4(entry, float(counter.w > 0.0 && channels[int(counter.x) % 3].y > 0.0));
    direction = vec4(refract(ray, entry, 1.0 / eta), 0.0);
}

// A flight that ends within reach, and the chance of that. In a nearly clear medium the exponential has no digits left.
vec2 forcedCollision(float extinction, float reach, float u) {
    float depth = extinction * reach, colliding = 1.0 - exp(-depth);
    return depth < 1e-3 ? vec2(u * reach, depth) : vec2(-log(1.0 - u * colliding) / extinction, colliding);
}

// Returns the light that this step adds.
float advance(vec4 medium, float onwardChance, vec3 toLight) {
    uvec4 bits = bitsFor(0u);
    vec4 u = unitFloats(bits), v = unitFloats(bitsFor(1u));
    vec3 p = place.xyz, d = direction.xyz;
    float extinction = medium.x, albedo = medium.y, clearance = 1.0 - length(p), light = 0.0;
    bool isFirst = counter.y++ == 1.0;
    // A float counts no further, and the same random numbers for ever could trap a path.
    if (counter.y >= exp2(24.0)) counter.y = 2.0;

    if (direction.w > 0.0 && clearance > float(JUMP_CLEARANCE) * medium.z) {
        place.xyz += (clearance - medium.z) * samplePhase(vec3(0.0, 0.0, 1.0), 0.0, u.yz);
        place.w *= exp(logJumpWeight((clearance - medium.z) * medium.w));
    } else {
        float reach = sqrt(max(dot(p, d) * dot(p, d) + 1.0 - dot(p, p), 0.0)) - dot(p, d);
        float chance = isFirst ? 1.0 : onwardChance;
        // A loop, because software renderers run both sides of an `if`, but leave a loop that no pixel needs.
        for (float left = chance - v.w; left > 0.0; left--) light = place.w * albedo * extinction * onwardLight(toLight, extinction, p, d, reach, v.xy) / chance;

        float flight = sampleExponential(bits.x) / extinction;
        vec2 look = isFirst ? forcedCollision(extinction, reach, v.w) : vec2(flight, flight < reach);
        light += place.w * albedo * look.y * inwardLight(toLight, extinction, p + min(look.x, reach) * d, d);
        p += min(flight, reach) * d;
        place.xyz = p;
        if (flight >= reach) {
            if (u.y < fresnelTransmittance(min(abs(dot(p, d)), 1.0), 1.0 / eta) || reach < 1e-7) place.w = 0.0;
            direction = vec4(normalize(reflect(d, normalize(p))), 0.0);
            return light;
        }
        direction = vec4(samplePhase(d, g, u.yz), float(u.w < isotropicChance(g, u.y)));
        place.w *= albedo;
    }
    if (place.w < float(ROULETTE_WEIGHT) * albedo) place.w *= v.z < 0.5 ? 0.0 : 2.0;
    return light;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    place = resuming ? texelFetch(places, pixel, 0) : vec4(vec3(0.0), pixelMissesSphere(2.0 * eye) ? -1.0 : 0.0);
    direction = resuming ? texelFetch(directions, pixel, 0) : vec4(0.0);
    total = resuming ? texelFetch(totals, pixel, 0) : vec4(vec3(0.0), -1.0);
    counter = resuming ? texelFetch(counters, pixel, 0) : vec4(0.0);

    for (int i = 0; i < stepCount && place.w >= 0.0; i++) {
        if (place.w == 0.0 && int(counter.x) == pathCount) place.w = -1.0;
        if (place.w == 0.0) launch();
        if (place.w <= 0.0) continue;
        int channel = int(counter.x) % 3, light = int(counter.z);
        float added = advance(channels[channel], onwardChances[channel], listToWorld * listedDirection(light));
        total.rgb += finiteOrZero(vec3(equal(ivec3(0, 1, 2), ivec3(channel))) * listedPower(light) * counter.w * added);
    }
}
