// PCG's output permutation on one step of its generator (O'Neill 2014).
uint hash(uint value) {
    uint state = value * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28) + 4u)) ^ state) * 277803737u;
    return (word >> 22) ^ word;
}

// A uniform float in [0, 1): the top bits become the mantissa of a float in [1, 2).
float unitFloat(uint bits) {
    return uintBitsToFloat(0x3f800000u | (bits >> 9)) - 1.0;
}
