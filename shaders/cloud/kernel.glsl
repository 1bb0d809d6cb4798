// How much of a cluster's flux reaches a pixel.
#include "common/constants"
#include "cloud/kernel-lookup"
#include "cloud/octree"

// The variance, in squared spacings, of the narrowest Gaussian that the points sample smoothly.
const float SPLAT_VARIANCE = 1.44;
// The distance within which an octree node is always opened, in point spacings.
const float ALWAYS_OPEN_DISTANCE = 3.0;

// The far field's mean over a cluster, by a two-point rule that matches the mean and variance of the squared distance.
// The value at the centroid alone would be too low, by a fraction that grows with the cluster.
Kernel meanFarField(Cluster cluster, vec3 offset) {
    float mean = dot(offset, offset) + dot(cluster.variances, vec3(1.0));
    float projectedVariance = dot(cluster.variances, offset * offset)
        + 2.0 * dot(cluster.covariances, offset.xxy * offset.yzz);
    float deviation = 2.0 * sqrt(max(projectedVariance, 0.0));
    return 0.5 * (lookUpKernel(TABLE_FAR_FIELD, mean - deviation) + lookUpKernel(TABLE_FAR_FIELD, mean + deviation));
}

bool withinNearField(vec3 offset) {
    return dot(offset, offset) < NEAR_FIELD_EXTENT * NEAR_FIELD_EXTENT * spacing * spacing;
}

// On a part thinner than the point spacing, the near field also reaches through from the far side. That side is taken
// to be a plane, whose irradiance and distance come from a Gaussian splat of the points on it.
Kernel nearFieldFromBehind(vec3 offset, float totalVariance, vec3 emitterNormal, vec3 pixelNormal) {
    float opposed = smoothstep(0.2, 0.7, -dot(emitterNormal, pixelNormal));
    if (opposed == 0.0) return Kernel(0.0);
    float depth = dot(offset, normalize(emitterNormal));
    float variance = SPLAT_VARIANCE + 0.5 * totalVariance / (spacing * spacing);
    float lateralSquared = (dot(offset, offset) - depth * depth) / (spacing * spacing);
    float splat = opposed * exp(-0.5 * lateralSquared / variance) / (2.0 * PI * variance);
    return splat * lookUpKernel(TABLE_NEAR_FIELD_THROUGH_PLANE, depth * depth);
}
