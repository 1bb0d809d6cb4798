// Tests the bits, because compilers that assume finite arithmetic remove isnan().
vec3 finiteOrZero(vec3 value) {
    const uvec3 EXPONENT = uvec3(0x7f800000u);
    return mix(value, vec3(0.0), equal(floatBitsToUint(value) & EXPONENT, EXPONENT));
}
