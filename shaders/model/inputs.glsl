// The built-in variables of a .bssrdf file, besides its own parameters.
#include "common/constants"

#if defined(COEFFICIENTS_VARY) || defined(MEDIUM_VARIES)
vec3 SigmaA, SigmaS;
#else
uniform vec3 SigmaA, SigmaS;
#endif
#ifdef MEDIUM_VARIES
float G, IOR;
vec2 FresnelMoments;
#else
uniform float G;
uniform float IOR;
uniform vec2 FresnelMoments;
#endif

vec3 Ni = vec3(0.0, 0.0, 1.0);
vec3 No = vec3(0.0, 0.0, 1.0);
