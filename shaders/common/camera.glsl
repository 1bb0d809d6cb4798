uniform vec3 eye;
uniform vec3 rayCorner, rayAcross, rayUp;

// The direction of the camera ray through a raster position, in pixels from the image's lower left corner.
vec3 cameraRayDirection(vec2 rasterPosition) {
    return normalize(rayCorner + rasterPosition.x * rayAcross + rasterPosition.y * rayUp);
}
