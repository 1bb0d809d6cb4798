// Works on the bits. Compilers that assume finite arithmetic remove isnan(), and Metal's mix() lets NaN through.
vec3 finiteOrZero(vec3 value) {
    const uvec3 EXPONENT = uvec3(0x7f800000u);
    uvec3 bits = floatBitsToUint(value);
    return uintBitsToFloat(bits * uvec3(notEqual(bits & EXPONENT, EXPONENT)));
}
