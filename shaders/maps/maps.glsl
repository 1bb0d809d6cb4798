// Looks up the maps of core/maps. They are filtered here, so that filtering crosses the borders of UDIM tiles.
#include "layout/maps"
#include "layout/wrap"

uniform highp usampler2DArray maps;

// A place on a mesh, as a map sees it. `material` is the index of the file's material.
struct MapPoint {
    vec2 uv;
    vec3 vertexColor;
    int material;
};

// What a mesh's maps say at one place. A negative reflectance or roughness leaves the material's own.
struct MapValues {
    vec3 reflectance;
    float meanFreePathScale;
    // In tangent space: x along u, and y against v, which runs down.
    vec3 normal;
    float roughness;
};

const MapValues NO_MAPS = MapValues(vec3(-1.0), 1.0, vec3(0.0, 0.0, 1.0), -1.0);

uvec4 mapTexel(int address) {
    int row = address / MAP_PAGE_SIDE;
    return texelFetch(maps, ivec3(address % MAP_PAGE_SIDE, row % MAP_PAGE_SIDE, row / MAP_PAGE_SIDE), 0);
}

// The three fractions of a word of packTexel, as they are stored.
vec3 unpackMapWord(uint word) {
    return vec3(uvec3(word, word >> 10, word >> 20) & 1023u) / 1023.0;
}

vec3 tileValue(MapTile tile, ivec2 texel, bool isSquared) {
    int index = texel.y * tile.width + texel.x;
    vec3 stored = unpackMapWord(mapTexel(tile.texels + (index >> 2))[index & 3]);
    return isSquared ? stored * stored : stored;
}

// UDIM tiles count along u, and then against v. A tile that the set lacks has no texels.
MapTile udimTileAt(MapLayer layer, vec2 corner) {
    int index = int(corner.x) - UDIM_COLUMNS * int(corner.y);
    bool exists = corner.x >= 0.0 && corner.x < float(UDIM_COLUMNS) && index >= 0 && index < layer.tileCount;
    return unpackMapTile(exists ? mapTexel(layer.tiles + index) : uvec4(0u));
}

// Bilinear interpolation. Alpha is the weight of the texels that exist.
vec4 filterLayer(MapLayer layer, vec2 uv, bool isSquared) {
    MapTile home = unpackMapTile(mapTexel(layer.tiles));
    if (HAS_UDIMS == 1 && layer.isUdim) {
        // A point on the outer edge of a tile belongs to that tile, whichever way it was rounded.
        for (int k = 0; k < 3; k++) {
            home = udimTileAt(layer, floor(uv + 1e-5 * (k == 0 ? vec2(0.0) : k == 1 ? vec2(-1.0) : vec2(1.0))));
            if (home.texels != 0) break;
        }
    }
    vec2 size = max(vec2(home.width, home.height), 1.0);
    vec2 first = floor(uv * size - 0.5), fraction = uv * size - 0.5 - first;
    ivec2 wraps = ivec2(layer.wrapU, layer.wrapV);
    vec4 sum = vec4(0.0);
    for (int k = 0; k < 4; k++) {
        vec2 offset = vec2(k & 1, k >> 1), weights = mix(1.0 - fraction, fraction, offset);
        vec2 centre = (first + offset + 0.5) / size, within = fract(centre);
        MapTile tile = home;
        if (HAS_UDIMS == 1 && layer.isUdim) {
            tile = udimTileAt(layer, floor(centre));
        } else {
            within = mix(within, 1.0 - abs(mod(centre, 2.0) - 1.0), equal(wraps, ivec2(WRAP_MIRROR)));
            within = mix(within, centre, equal(wraps, ivec2(WRAP_CLAMP)));
        }
        ivec2 tileSize = ivec2(tile.width, tile.height);
        ivec2 texel = clamp(ivec2(clamp(within, 0.0, 1.0) * vec2(tileSize)), ivec2(0), max(tileSize - 1, 0));
        if (tile.texels != 0) sum += weights.x * weights.y * vec4(tileValue(tile, texel, isSquared), 1.0);
    }
    return sum;
}

// The part of a map that covers one of a file's materials.
struct MaterialMap {
    MapRecord map;
    MapLayer layer;
};

MaterialMap readMaterialMap(int address, int material) {
    MapRecord map = unpackMapRecord(mapTexel(address));
    int record = address + MAP_RECORD_TEXELS + MAP_LAYER_TEXELS * min(material, map.layerCount - 1);
    return MaterialMap(
        map, unpackMapLayer(mapTexel(record), mapTexel(record + 1), mapTexel(record + 2), mapTexel(record + 3)));
}

// Replaces the value of this role, if the map has one at this place.
void applyMap(MaterialMap given, int role, MapPoint at, inout MapValues values) {
    MapLayer layer = given.layer;
    vec4 filtered = vec4(1.0);
    if (layer.tileCount > 0)
        filtered = filterLayer(layer, vec3(at.uv, 1.0) * mat2x3(layer.toU, layer.toV), given.map.isSquared);
    vec3 value = filtered.rgb / max(filtered.a, 1e-20);
    value = layer.factor * (given.map.isSquared ? value : 2.0 * value - 1.0);
    if (given.map.usesVertexColors) value *= at.vertexColor;
    if (!layer.hasValue || filtered.a <= 0.0) return;
    if (role == MAP_COLOR) values.reflectance = clamp(value, 0.0, 1.0);
    if (role == MAP_MEAN_FREE_PATH) values.meanFreePathScale = clamp(value.x, MIN_MEAN_FREE_PATH_SCALE, 1.0);
    if (role == MAP_NORMAL) values.normal = value;
    if (role == MAP_ROUGHNESS) values.roughness = min(value.x, 1.0);
}

// `set` is the address of a MapSet. A loop inlines the lookup once, and a software renderer skips its unused turns.
MapValues sampleMaps(int set, MapPoint at) {
    MapValues values = NO_MAPS;
    ivec4 addresses = ivec4(mapTexel(set));
    for (int role = 0; addresses != ivec4(0); role++, addresses = ivec4(addresses.yzw, 0)) {
        if (addresses.x != 0) applyMap(readMaterialMap(addresses.x, at.material), role, at, values);
        // common/loop-limit.glsl says why the loop is tested twice.
        if (addresses.yzw == ivec3(0)) break;
    }
    return values;
}

// Bends the normal `n` by a normal map's value. `dpdu` and `dpdv` need not be of length 1.
vec3 bendNormal(vec3 n, vec3 dpdu, vec3 dpdv, vec3 localNormal) {
    vec3 tangent = dpdu - dot(dpdu, n) * n;
    if (!(dot(tangent, tangent) > 0.0)) return n;
    tangent = normalize(tangent);
    vec3 bitangent = cross(n, tangent);
    // The small multiple of n keeps a texel that decodes to zero from becoming NaN.
    return normalize(mat3(tangent, dot(bitangent, dpdv) < 0.0 ? bitangent : -bitangent, n) * localNormal + 1e-6 * n);
}
