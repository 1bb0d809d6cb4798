#include "common/constants"

// The Henyey-Greenstein phase function, per steradian. It peaks at cosTheta = 1 for a positive g.
float henyeyGreenstein(float cosTheta, float g) {
    // The floor is the denominator's exact minimum. Rounding could take it to 0 or below when |g| is near 1.
    float denominator = max(1.0 + g * g - 2.0 * g * cosTheta, (1.0 - abs(g)) * (1.0 - abs(g)));
    return (1.0 - g * g) / (4.0 * PI * denominator * sqrt(denominator));
}
