// Computes the transmitted irradiance at each point of an object's point cloud.
#include "cloud/points"
#include "hybrid/direct-lighting"

// Maps the cloud, which is centred and about one unit across, to world space.
uniform vec4 centreAndSize;
uniform int object;
uniform sampler2D previousDirect;
out vec4 irradiance;

void main() {
    if (texelToIndex(gl_FragCoord.xy) >= pointCount) discard;
    vec3 normal = fetchPixel(pointNormals).xyz;
    vec3 position = centreAndSize.xyz + centreAndSize.w * cloudPointAt(ivec2(gl_FragCoord.xy)).position;
    ObjectSurface record = readObjectSurface(object);
    Material m = readMaterial(record.material);
    Surface surface =
        Surface(position, normal, normal, vec3(0.0), 4.0 * record.rayOffset, record.material, m, -1, vec3(-1.0), 1.0);
    vec3 previousSum = firstLight > 0 ? fetchPixel(previousDirect).rgb : vec3(0.0);
    irradiance = vec4(directLight(surface, normal, false, true).transmitted + previousSum, 1.0);
}
