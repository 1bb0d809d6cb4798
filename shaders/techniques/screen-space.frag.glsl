// Gathers the lit picture over a disc that is importance-sampled from the profile, and weights each sample by its
// distance in space (Golubev 2018). The disc lies in the tangent plane, so a slanted face is blurred correctly.
#include "techniques/pixel-random"
#include "techniques/unseen-transmission"

// The first row has the radius and the pdf at each quantile, and the second the CDF of each radial cell.
uniform sampler2D discTable;
uniform int discSamples;
out vec4 sum;

struct Bounds {
    // The radius of the disc about the pixel that covers the object's bounding box.
    float radius;
    // The box on the screen, in normalized device coordinates.
    vec2 low, high;
};

Bounds boundsAround(GBufferSample pixel) {
    Bounds bounds = Bounds(0.0, vec2(1e9), vec2(-1e9));
    for (int k = 0; k < 8; k++) {
        vec3 corner = boxHalfSize * vec3(2 * ((ivec3(k) >> ivec3(0, 1, 2)) & 1) - 1);
        vec4 clip = worldToClip * vec4(corner, 1.0);
        bounds.radius = max(bounds.radius, length(cross(corner - pixel.position, pixel.normal)));
        // A box that reaches behind the camera may cover anything.
        bounds.low = min(bounds.low, clip.w > 1e-6 ? clip.xy / clip.w : vec2(-1e9));
        bounds.high = max(bounds.high, clip.w > 1e-6 ? clip.xy / clip.w : vec2(1e9));
    }
    // The margin leaves the silhouette to the pixels, so that it looks the same where it touches the box.
    vec2 margin = 4.0 / vec2(textureSize(gBufferPositions, 0));
    return Bounds(bounds.radius, bounds.low - margin, bounds.high + margin);
}

// The signed distances of a clip-space vector from the four sides of the bounds, positive inside.
vec4 insideSides(Bounds bounds, vec4 clip) {
    return vec4(clip.xy - bounds.low * clip.w, bounds.high * clip.w - clip.xy);
}

void main() {
    GBufferSample pixel = readGBuffer();
    sum = vec4(0.0);
    if (!pixel.covered || any(isInGuardBand())) return;
    readPixelMedium();

    Bounds bounds = boundsAround(pixel);
    vec4 clearances = max(insideSides(bounds, worldToClip * vec4(pixel.position, 1.0)), 1e-6);
    // The frames are turned evenly against each other. Successive samples turn by about the golden angle, and by the
    // golden section of the angle between two frames, so that both one frame and all together form a good lattice.
    float frames = float(sampleCount);
    vec2 turn = onCircle(2.0 * PI * (floor(GOLDEN_RATIO * frames) + GOLDEN_RATIO) / frames);
    vec2 shift = fract(pixelRandom() + float(sampleIndex) * vec2(GOLDEN_RATIO, 1.0 / frames));
    vec2 spoke = onCircle(2.0 * PI * shift.y);
    mat3 frame = orthonormalBasis(pixel.normal);
    // With no other sample, the pixel's own irradiance stands.
    vec3 weights = vec3(1e-20), weighted = weights * pixel.irradiance, beyondBounds = vec3(0.0);
    for (int k = 0; k < discSamples; k++) {
        vec3 direction = frame * vec3(spoke, 0.0);
        spoke = mat2(turn, -turn.y, turn.x) * spoke;
        // The pdf is cut off at the bounds, or a profile wider than the object would waste most samples.
        vec4 rates = -insideSides(bounds, worldToClip * vec4(direction, 0.0)) / clearances;
        int endCell = int(radialCell(1.0 / max(max(max(rates.x, rates.y), max(rates.z, rates.w)), 1.0 / bounds.radius)));
        float cdf = texelFetch(discTable, ivec2(endCell, 1), 0).r;
        beyondBounds += tableAt(radialTable, endCell, 1);

        float u = cdf * (float(k) + shift.x) / float(discSamples);
        vec2 drawn = texelFetch(discTable, ivec2(min(int(u * float(QUANTILES)), QUANTILES - 1), 0), 0).rg;
        float radius = profileReach() * drawn.x, pdf = drawn.y / max(cdf, 1e-20);
        vec3 point = pixel.position + radius * direction;
        ScreenSample seen = sampleScreen(point);
        bool counts = seen.covered || (!renormalizes && missesObject(seen, point));
        float depth = seen.covered ? depthOffset(seen, pixel) : 0.0;
        vec3 weight = float(counts) * profileAt(length(vec2(radius, depth))) / pdf;
        weights += weight;
        weighted += float(seen.covered) * weight * texelFetch(gBufferIrradiance, seen.pixel, 0).rgb;
    }
    vec3 lost = renormalizes ? energyBeyond(bounds.radius) : beyondBounds / float(discSamples);
    sum.rgb = (tableAt(radialTable, 0, 1) - lost) * weighted / weights + unseenTransmission(pixel);
}
