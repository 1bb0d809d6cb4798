// Interpolates a mesh's texture coordinates, vertex colours and tangents at a hit.
#include "maps/maps"

struct TexturePoint {
    MapPoint at;
    // The directions in which u and v grow, in world space. They are 0 where the coordinates span no area.
    mat2x3 dpduv;
};

// A tangent of core/geometry/corners.ts, in its triangle's frame. w is the bitangent's sign, or 0 for no tangent.
vec4 unpackTangent(uint word) {
    return vec4(2.0 * unpackMapWord(word) - 1.0, float(word >> 31) * ((word >> 30 & 1u) == 0u ? 1.0 : -1.0));
}

// `vertices` and `normal` are in object space.
TexturePoint texturePointAt(Hit hit, ObjectMaps object, mat3 vertices, vec3 normal, mat3 toWorld) {
    mat3x2 uvs;
    for (int k = 0; k < 3; k++) {
        // These are the lookups of plainSurfaceAt, so the compiler shares them.
        int index = TRIANGLE_TEXELS * max(hit.at.triangle, 0) + k;
        uvs[k] = vec2(
            textureLod(meshPositions, indexToUv(index, ROW_HEIGHT(meshPositions)), 0.0).w,
            textureLod(meshNormals, indexToUv(index, ROW_HEIGHT(meshNormals)), 0.0).w);
    }
    vec3 weights = barycentricWeights(hit.at.barycentrics);
    MapPoint at = MapPoint(uvs * weights, vec3(1.0), object.fileMaterial);
    mat2x3 edges = mat2x3(vertices[1] - vertices[0], vertices[2] - vertices[0]);
    mat2 uvEdges = mat2(uvs[1] - uvs[0], uvs[2] - uvs[0]);
    mat2x3 dpduv = determinant(uvEdges) == 0.0 ? mat2x3(0.0) : edges * inverse(uvEdges);
#if HAS_CORNER_RECORDS
    if (object.corners != 0) {
        int address = object.corners + CORNER_RECORD_TEXELS * (hit.at.triangle - objectFirstTriangle(hit.object));
        CornerRecord record = unpackCornerRecord(mapTexel(address), mapTexel(address + 1));
        at.material += record.material;
        at.vertexColor = vec3(0.0);
        vec4 tangent = vec4(0.0);
        for (int k = 0; k < 3; k++) {
            vec3 root = unpackMapWord(record.colors[k]);
            at.vertexColor += weights[k] * root * root;
            tangent += weights[k] * unpackTangent(record.tangents[k]);
        }
        vec3 along = normalize(edges[0]), faceNormal = normalize(cross(along, edges[1]));
        vec3 dpdu = mat3(along, cross(faceNormal, along), faceNormal) * tangent.xyz;
        // glTF's bitangent points up the texture, against v.
        if (tangent.w != 0.0) dpduv = mat2x3(dpdu, -tangent.w * cross(normal, dpdu));
    }
#endif
    return TexturePoint(at, toWorld * dpduv);
}
