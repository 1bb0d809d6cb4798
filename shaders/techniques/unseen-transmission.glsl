// The light from behind that a blur of the lit picture misses.
#include "techniques/screen"
#include "techniques/transmission"

uniform float pixelAngle;

// Where the camera sees the light enter, the blur has already brought it to the pixel.
vec3 unseenTransmission(GBufferSample pixel) {
#if TRANSMISSION
    float thickness = thicknessAt(pixel);
    vec3 entry = pixel.position + thickness * toLight;
    ScreenSample seen = sampleScreen(entry);
    vec3 normal = texelFetch(gBufferNormals, seen.pixel, 0).xyz;
    float tolerance = 4.0 * (pixelAngle * distance(eye, entry) + shadowTexel);
    // Both fade, so that no line shows where the entry point passes the silhouette.
    float isSeen = float(seen.covered && dot(normal, toLight) > 0.0)
        * (1.0 - smoothstep(tolerance, 2.0 * tolerance, distance(seen.position, entry)))
        * smoothstep(0.0, 0.5, dot(normal, normalize(eye - entry)));
    return (1.0 - isSeen) * slabTransmittance(thickness) * irradianceFromBehind(pixel);
#else
    return vec3(0.0);
#endif
}
