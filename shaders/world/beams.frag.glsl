// One beam from the lights for each texel, through a boundary and on by inner reflections, for core/world/light-guide.ts.
#include "common/packing"
#include "transport/sampling"
#include "world/dielectric"
#include "world/light-point"

uniform int material, beamCount;

// Where the beam enters, and the area across it times the share that enters.
layout(location = 0) out vec4 entry;
// Where its segments end. The first two have the share that is reflected there, and the last the entry's packed normal.
layout(location = 1) out vec4 firstEnd;
layout(location = 2) out vec4 secondEnd;
layout(location = 3) out vec4 thirdEnd;

void main() {
    int beam = int(gl_FragCoord.y) * BEAM_COLUMNS + int(gl_FragCoord.x);
    LightPoint point = sampleLightPoint(vec4(randomBits(uvec4(beam, 1, 2, 3)) >> 8) * exp2(-24.0));
    vec3 low = materialRecord(material, 6).xyz, high = materialRecord(material, 7).xyz, centre = 0.5 * (low + high);

    // The beams cover the rectangle around the bounds as the light sees them, by Roberts' R2 sequence.
    mat3 frame = frameAround(seenFrom(point, centre).direction);
    vec2 sides = (high - low) * mat2x3(abs(frame[0]), abs(frame[1]));
    vec2 spread = vec2(uint(beam) * uvec2(0xc13fa9a9u, 0x91e10da5u) >> 8) * exp2(-24.0) - 0.5;
    vec3 target = centre + frame * vec3(spread * sides, 0.0);
    LightSample light = seenFrom(point, target);
    float back = min(0.5 * distance(low, high), light.distance);
    vec3 origin = target + back * light.direction, direction = light.direction;
    float reach = light.distance - back, normal = 0.0;

    entry = firstEnd = secondEnd = thirdEnd = vec4(0.0);
    // Ray 0 is the shadow ray, ray 1 finds the entry, and the others run inside.
    bool goesOn = light.weight != vec3(0.0);
    for (int ray = 0; ray < 5 && goesOn; ray++) {
        Hit hit = traceWorld(origin, direction, reach, ray == 0);
        Surface surface = surfaceAt(Hit(max(hit.object, 0), hit.at), origin, direction);
        Dielectric boundary = dielectricAt(surface, direction);
        bool isOwn = hit.object >= 0 && surface.materialIndex == material;
        goesOn = ray == 0 ? hit.object < 0 : isOwn && (dot(direction, surface.face) < 0.0) == (ray == 1);

        vec4 end = vec4(hit.object < 0 ? origin : surface.position, goesOn ? 1.0 - boundary.transmittance : 0.0);
        if (ray == 1 && goesOn) entry = vec4(end.xyz, boundary.transmittance * sides.x * sides.y / float(beamCount));
        if (ray == 1) normal = packPair(folded(boundary.normal));
        if (ray == 2) firstEnd = end;
        if (ray == 3) secondEnd = end;
        if (ray == 4) thirdEnd = end;
        direction = ray == 0 ? -direction : ray == 1 ? boundary.refracted : boundary.reflected;
        if (ray > 0) origin = leaving(surface, direction);
        reach = MISSED;
    }
    thirdEnd.w = normal;
}
