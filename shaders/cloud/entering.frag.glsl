#include "cloud/entering"

out vec4 irradiance;

void main() {
    Seen seen = seenHere();
    if (!seen.covered) discard;
    irradiance = vec4(enteringAt(seen), 1.0);
}
