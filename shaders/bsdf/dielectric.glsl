// A smooth boundary between two indices of refraction.
#include "optics/fresnel"
#include "scene/surface"

// Both normals are on the side from which `direction` comes, and `eta` is the far index over the near one.
// A shading normal is not used where it would send either ray to the wrong side of the face: that light would be lost.
bool usesShadingNormal(vec3 geometricNormal, vec3 shadingNormal, vec3 direction, float eta) {
    return dot(direction, shadingNormal) < -1e-4
        && dot(reflect(direction, shadingNormal), geometricNormal) > 0.0
        && dot(refract(direction, shadingNormal, 1.0 / eta), geometricNormal) <= 0.0;
}

struct Dielectric {
    vec3 normal, reflected, refracted;
    float transmittance;
};

Dielectric dielectricAt(Surface surface, vec3 direction) {
    float side = dot(direction, surface.geometricNormal) < 0.0 ? 1.0 : -1.0;
    float eta = side > 0.0 ? surface.material.eta : 1.0 / surface.material.eta;
    bool usesShading = usesShadingNormal(side * surface.geometricNormal, side * surface.normal, direction, eta);
    vec3 normal = side * (usesShading ? surface.normal : surface.geometricNormal);
    float Ft = fresnelTransmittance(min(-dot(direction, normal), 1.0), eta);
    return Dielectric(normal, reflect(direction, normal), refract(direction, normal, 1.0 / eta), Ft);
}
