// A smooth dielectric interface: its specular reflection, its refraction and its Fresnel transmittance.
#include "optics/fresnel"
#include "scene/surface"

// Whether the shading normal sends both rays to the right sides of the geometric surface. If not, it would lose light.
// Both normals face the incoming ray, and `eta` is the far index of refraction over the near one.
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
