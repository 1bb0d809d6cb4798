// three.js's view transforms and sRGB encoding. It pastes its own chunks, which are those in angle brackets.
#include <tonemapping_pars_fragment>
#include <colorspace_pars_fragment>
