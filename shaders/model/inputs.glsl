// The built-in variables of a .bssrdf file, besides its own parameters.
#include "common/constants"

#ifdef COEFFICIENTS_VARY
vec3 SigmaA, SigmaS;
#else
uniform vec3 SigmaA, SigmaS;
#endif
uniform float G;
uniform float IOR;
uniform vec2 FresnelMoments;

vec3 Ni = vec3(0.0, 0.0, 1.0);
vec3 No = vec3(0.0, 0.0, 1.0);
