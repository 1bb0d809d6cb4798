// What a .bssrdf file sees, besides its own parameters.
#include "common/constants"

uniform vec3 SigmaA;
uniform vec3 SigmaS;
uniform float G;
uniform float IOR;

vec3 Ni = vec3(0.0, 0.0, 1.0);
vec3 No = vec3(0.0, 0.0, 1.0);
