// A sample that is NaN or infinite counts as 0, so that it cannot spoil the other samples of its pixel.

// Lets non-finite samples through instead, so that a test can find them in the image.
uniform bool marksNonFinite;

// Tests the exponent bits: compilers that assume finite arithmetic remove isnan(), and Metal's mix() lets NaN through.
vec3 finiteOrZero(vec3 value) {
    const uvec3 EXPONENT = uvec3(0x7f800000u);
    uvec3 bits = floatBitsToUint(value);
    return uintBitsToFloat(bits * uvec3(notEqual(bits & EXPONENT, EXPONENT)));
}

// A radiance sample as it is added to a pixel.
vec3 finiteSample(vec3 radiance) {
    return marksNonFinite ? radiance : finiteOrZero(radiance);
}

// The radiance that flags a non-finite value that is not itself a radiance. It is 0 unless marksNonFinite is set.
vec3 nonFiniteMark(vec3 value) {
    return finiteSample(value) - finiteOrZero(value);
}
