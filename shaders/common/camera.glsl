uniform vec3 eye;
uniform vec3 rayCorner, rayAcross, rayUp;

// Through a place of the picture, in pixels from its lower left corner.
vec3 cameraRayDirection(vec2 rasterPosition) {
    return normalize(rayCorner + rasterPosition.x * rayAcross + rasterPosition.y * rayUp);
}
