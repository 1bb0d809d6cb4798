uniform vec3 eye;
uniform vec3 rayCorner, rayAcross, rayUp;

// Through a place of the picture, in pixels from its lower left corner.
vec3 cameraRayDirection(vec2 place) {
    return normalize(rayCorner + place.x * rayAcross + place.y * rayUp);
}
