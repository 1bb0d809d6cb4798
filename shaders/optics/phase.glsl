#include "common/constants"

float henyeyGreenstein(float cosTheta, float g) {
    float denominator = max(1.0 + g * g - 2.0 * g * cosTheta, (1.0 - abs(g)) * (1.0 - abs(g)));
    return (1.0 - g * g) / (4.0 * PI * denominator * sqrt(denominator));
}
