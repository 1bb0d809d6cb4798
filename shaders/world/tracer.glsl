// Takes each pixel's paths a few steps further. A pixel starts its next path as soon as one ends.
// Include this after defining advance().
#include "common/camera"
#include "common/loop-limit"

uniform int sampleCount, stepCount;
// A pixel is a grid of this many cells a side, which its samples visit in strides.
uniform int strata, stratumStride;
uniform bool jitters;
// The material that the camera is inside, or -1.
uniform int eyeMedium;
uniform bool resuming;
uniform sampler2D totals, origins, directions, weights;
// Alpha is the paths begun, and negative once the last has ended.
layout(location = 0) out vec4 total;
layout(location = 1) out vec4 origin;
layout(location = 2) out vec4 direction;
layout(location = 3) out vec4 weight;

// Whole numbers share the 24 bits that a float holds exactly.
Path load() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 t = texelFetch(totals, pixel, 0), o = texelFetch(origins, pixel, 0), d = texelFetch(directions, pixel, 0), w = texelFetch(weights, pixel, 0);
    if (!resuming) t = o = d = w = vec4(0.0);
    return Path(o.xyz, d.xyz, w.rgb, d.w, int(w.a) & 127, int(w.a) >> 7, (int(o.w) & 4095) - 1, (int(o.w) >> 12) - 1, t.rgb, int(abs(t.a)));
}

bool isDone() {
    return !isAlive() && path.begun == sampleCount;
}

void store() {
    total = vec4(path.total, isDone() ? -path.begun : path.begun);
    origin = vec4(path.origin, path.medium + 1 | path.outerMedium + 1 << 12);
    direction = vec4(path.direction, path.density);
    weight = vec4(path.weight, path.depth | (path.steps & 0x1ffff) << 7);
}

void launch() {
    path = Path(eye, eye, vec3(1.0), SEEN_DIRECTLY, 0, 0, eyeMedium, -1, path.total, path.begun + 1);
    // Each pixel starts at a cell of its own, so a count that is no square leaves out no cell for good.
    uint cells = uint(strata * strata), first = randomBits(uvec4(gl_FragCoord.xy, seed, 0u)).x % cells;
    int cell = int((first + uint(path.begun) % cells * uint(stratumStride)) % cells);
    vec2 within = (vec2(cell % strata, cell / strata) + (jitters ? random4().xy : vec2(0.5))) / float(strata);
    path.direction = rayThrough(gl_FragCoord.xy - 0.5 + within);
}

void main() {
    path = load();
#if DIRECT
    modelInit();
#endif
    Path kept = path;
    for (int i = 0; i < stepCount && !isDone(); i++) {
        draws = 0u;
        if (!isAlive()) launch();
        advance();
        path.steps++;
        // A step that the driver cut short is taken again in the next pass, with the same random numbers.
        if (i == 0 || !loopsWereCutShort()) kept = path;
    }
    path = kept;
    store();
}
