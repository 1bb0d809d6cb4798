// A photon's scores of fluence and absorption; core/transport/fluence.ts describes their estimators.
// Adding to a shared grid would need float blending. So a photon sums its own scores, and gives each sum to one cell
// or layer, chosen in proportion to its score by weighted reservoir sampling (Chao 1982). That is unbiased.
#include "layout/photon"

// The grid's radial bins are in x, and its depth bins in y.
uniform vec2 binWidths;
uniform vec2 binCounts;
uniform float minScatterings;
// The depth of each layer's top, from the first layer on.
uniform float layerTops[MAX_LAYERS];

PhotonScores scores;
// The random numbers of this step: for the point on the segment, and for each reservoir.
vec3 uScores;

vec3 absolutePosition(Photon photon) {
    return photon.position + vec3(0.0, 0.0, layerTops[photon.layer - 1]);
}

float weightOf(Photon photon, Layer layer) {
    return exp(photon.logWeight + photon.pendingScatterings * layer.logAlbedo);
}

float distanceToGrid(Photon photon) {
    vec3 position = absolutePosition(photon);
    vec2 outside = vec2(length(position.xy), position.z) - binWidths * binCounts;
    return max(outside.x, outside.y);
}

// Scores the segment that the photon is about to travel, which lies within its layer.
void scoreSegment(Photon photon, Layer layer, float segmentLength) {
    vec3 start = absolutePosition(photon);
    float scored = min(segmentLength, length(start) + dot(binWidths, binCounts));
    vec3 point = start + uScores.x * scored * photon.direction;
    vec2 bin = floor(vec2(length(point.xy), max(point.z, 0.0)) / binWidths);
    if (photon.scatterings < minScatterings || !all(lessThan(bin, binCounts))) return;
    float score = scored * weightOf(photon, layer);
    scores.trackLength += score;
    if (uScores.y * scores.trackLength < score) scores.cell = int(bin.y * binCounts.x + bin.x);
}

// Scores the weight that the photon is about to lose, as its log weight changes by `logFactor`.
void scoreAbsorption(Photon photon, Layer layer, float logFactor) {
    // A series replaces 1 − exp where that loses its precision.
    float fraction = logFactor > -0.01 ? -logFactor * (1.0 + 0.5 * logFactor) : 1.0 - exp(logFactor);
    float score = fraction * weightOf(photon, layer);
    scores.absorbed += score;
    if (uScores.z * scores.absorbed < score) scores.layer = photon.layer - 1;
}
