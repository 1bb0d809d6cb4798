// Converts one object's pixels of the G-buffer to its point cloud's coordinates, as cloud/g-buffer.glsl reads them.
#include "common/camera"
#include "hybrid/g-buffer"

uniform vec4 centreAndSize;
uniform int object;
uniform sampler2D transmitted;
uniform vec3 ownReflectance;
layout(location = 0) out vec4 outPosition;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outIrradiance;
layout(location = 3) out vec4 outMaps;

void main() {
    vec3 position = readGPosition().position;
    outPosition = vec4((position - centreAndSize.xyz) / centreAndSize.w, readGObject() == object);
    vec3 geometricNormal = octDecode(unpackUnorm2x12(readGNormal().octGeometricNormal));
    // With normal maps, the geometric normal's place holds the smooth normal under the coat; see g-buffer.frag.
    vec3 normal = HAS_COAT_NORMALS == 1 ? geometricNormal : octDecode(readGNormal().octNormal);
    outNormal = vec4(normal, dot(geometricNormal, eye - position) < 0.0 ? -1.0 : 1.0);
    outIrradiance = fetchPixel(transmitted);
#ifdef MAPPED
    GBufferColor maps = readGColor();
    outMaps = vec4(maps.color.r < 0.0 ? ownReflectance : maps.color, -maps.emissionScale);
#else
    outMaps = vec4(0.0);
#endif
}
