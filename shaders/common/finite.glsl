// A sample that is NaN or infinite is drawn as 0, so that it cannot spoil the other samples of its pixel.

// Lets such samples through instead, so that a test can find them in the picture.
uniform bool marksNonFinite;

// Works on the bits. Compilers that assume finite arithmetic remove isnan(), and Metal's mix() lets NaN through.
vec3 finiteOrZero(vec3 value) {
    const uvec3 EXPONENT = uvec3(0x7f800000u);
    uvec3 bits = floatBitsToUint(value);
    return uintBitsToFloat(bits * uvec3(notEqual(bits & EXPONENT, EXPONENT)));
}

// A radiance sample as it is added to a pixel.
vec3 finiteSample(vec3 radiance) {
    return marksNonFinite ? radiance : finiteOrZero(radiance);
}

// What to add to a pixel where finiteOrZero is applied to something other than its radiance. It is 0 unless it marks.
vec3 nonFiniteMark(vec3 value) {
    return finiteSample(value) - finiteOrZero(value);
}
