#include "common/constants"

float henyeyGreenstein(float cosine, float g) {
    float base = max(1.0 + g * g - 2.0 * g * cosine, (1.0 - abs(g)) * (1.0 - abs(g)));
    return (1.0 - g * g) / (4.0 * PI * base * sqrt(base));
}
