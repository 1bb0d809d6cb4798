// Traces one light beam for each texel, through a medium's boundary and along its internal reflections.
// core/scene/light-guide.ts builds the guide from these beams.
#include "common/packing"
#include "layout/light-guide"
#include "transport/sampling"
#include "bsdf/dielectric"
#include "random-walk/light-point"

uniform int material, beamCount;

layout(location = 0) out vec4 outBeam[BEAM_TEXELS];

void main() {
    int beam = int(gl_FragCoord.y) * BEAM_COLUMNS + int(gl_FragCoord.x);
    LightPoint point = sampleLightPoint(vec4(randomBits(uvec4(beam, 1, 2, 3)) >> 8) * exp2(-24.0));
    vec3 low = materialBoundsMin(material);
    vec3 high = materialBoundsMax(material);
    vec3 centre = 0.5 * (low + high);

    // The beams cover the rectangle around the bounds as the light sees them, by Roberts' R2 sequence.
    mat3 frame = orthonormalBasis(lightSampleFrom(point, centre).direction);
    vec2 extent = (high - low) * mat2x3(abs(frame[0]), abs(frame[1]));
    vec2 offset = vec2(uint(beam) * uvec2(0xc13fa9a9u, 0x91e10da5u) >> 8) * exp2(-24.0) - 0.5;
    vec3 target = centre + frame * vec3(offset * extent, 0.0);
    LightSample light = lightSampleFrom(point, target);
    float startDistance = min(0.5 * distance(low, high), light.distance);
    vec3 origin = target + startDistance * light.direction;
    vec3 direction = light.direction;
    float tMax = light.distance - startDistance;

    Beam traced = unpackBeam(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
    // Ray 0 is the shadow ray, ray 1 finds the entry, and the others run inside.
    bool continues = light.weight != vec3(0.0);
    for (int ray = 0; ray < 5 && continues; ray++) {
        Hit hit = intersectScene(origin, direction, tMax, ray == 0);
        Surface surface = plainSurfaceAt(Hit(max(hit.object, 0), hit.at), origin, direction);
        Dielectric boundary = dielectricAt(surface, direction);
        bool hitsMaterial = hit.object >= 0 && surface.materialIndex == material;
        continues = ray == 0 ? hit.object < 0
            : hitsMaterial && (dot(direction, surface.geometricNormal) < 0.0) == (ray == 1);

        vec3 end = hit.object < 0 ? origin : surface.position;
        float reflectance = continues ? 1.0 - boundary.transmittance : 0.0;
        if (ray == 1 && continues) {
            traced.entry = end;
            traced.area = boundary.transmittance * extent.x * extent.y / float(beamCount);
        }
        if (ray == 1) traced.entryNormal = packUnorm2x12(octEncode(boundary.normal));
        if (ray == 2) {
            traced.firstEnd = end;
            traced.firstReflectance = reflectance;
        }
        if (ray == 3) {
            traced.secondEnd = end;
            traced.secondReflectance = reflectance;
        }
        if (ray == 4) traced.thirdEnd = end;
        direction = ray == 0 ? -direction : ray == 1 ? boundary.refracted : boundary.reflected;
        if (ray > 0) origin = offsetRayOrigin(surface, direction);
        tMax = T_INF;
    }
    packBeam(traced, outBeam[0], outBeam[1], outBeam[2], outBeam[3]);
}
