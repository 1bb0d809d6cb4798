// Stores a path's mapped medium. The four targets are full, so its codes take the lowest bits of the direction and of
// the pdf. Every step rounds those bits away, so that an image is still the same however it is split into passes.
// path-tracer/path.glsl includes this.

// A direction's component keeps 20 bits, and a pdf or MIS weight 11 bits of its mantissa.
const float DIRECTION_STEPS = 524288.0;
const int CODE_BITS = 10, CODE_MASK = 1023, PDF_MASK = 4095;

ivec3 directionSteps(vec3 direction) {
    return ivec3(clamp(floor(direction * DIRECTION_STEPS), -DIRECTION_STEPS, DIRECTION_STEPS - 1.0) + DIRECTION_STEPS);
}

vec3 directionOfSteps(ivec3 steps) {
    return (vec3(steps) + 0.5) / DIRECTION_STEPS - 1.0;
}

float roundedPdf(float pdf) {
    return intBitsToFloat((floatBitsToInt(pdf) + PDF_MASK / 2) & ~PDF_MASK);
}

void roundMappedState() {
    path.direction = directionOfSteps(directionSteps(path.direction));
    // The floor keeps the codes out of a denormal.
    path.pdf = roundedPdf(max(path.pdf, 1e-30));
    path.misWeight = roundedPdf(max(path.misWeight, 1e-30));
    if (path.mappedMaterial != path.medium && path.mappedMaterial != path.outerMedium) path.mappedMaterial = -1;
}

void packMappedState(inout PathState state) {
    int owner = path.mappedMaterial < 0 ? 0 : path.mappedMaterial == path.medium ? 1 : 2;
    state.direction =
        intBitsToFloat((directionSteps(path.direction) << CODE_BITS | path.mappedCodes.rgb) + MIN_NORMAL_BITS);
    state.pdfOrMisWeight =
        intBitsToFloat(floatBitsToInt(state.pdfOrMisWeight) | owner << CODE_BITS | path.mappedCodes.w);
}

void unpackMappedState(PathState state) {
    ivec3 directionBits = floatBitsToInt(state.direction) - MIN_NORMAL_BITS;
    int pdfBits = floatBitsToInt(state.pdfOrMisWeight);
    int owner = (pdfBits & PDF_MASK) >> CODE_BITS;
    path.direction = directionOfSteps(directionBits >> CODE_BITS);
    path.pdf = path.misWeight = intBitsToFloat(pdfBits & ~PDF_MASK);
    path.mappedCodes = ivec4(directionBits, pdfBits) & CODE_MASK;
    path.mappedMaterial = owner == 0 ? -1 : owner == 1 ? path.medium : path.outerMedium;
}
