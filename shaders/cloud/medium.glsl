// The medium under a pixel. Without maps it is the same everywhere, and its kernel includes its reflectance.
#include "cloud/kernel-tables"
#ifdef MAPPED
#include "cloud/mapped-medium"

#define Kernel mat3x4

Kernel weighKernel(Kernel kernel, vec3 flux) {
    return Kernel(kernel[0] * flux.r, kernel[1] * flux.g, kernel[2] * flux.b);
}

// Turns what was gathered for the pixel into exitance.
vec3 exitanceOf(vec3 sum) {
    return pixelMedium.reflectance * sum;
}
#else
uniform vec3 nearField;
uniform float nearFieldRadius;

#define Kernel vec3
#define readPixelMedium()
#define mixAnchors(values) (values)
#define interpolateAnchors(values) (values)
#define nearFieldTotal() nearField
#define nearFieldMedianRadius() nearFieldRadius
#define weighKernel(kernel, flux) ((flux) * (kernel))
#define exitanceOf(sum) (sum)
#endif
