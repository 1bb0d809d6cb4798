// Exposure and gamma. Enlarges a smaller picture by hand, since filtering floats is optional in WebGL2.
uniform sampler2D picture;
uniform vec2 outputSize;
uniform float gain;
uniform float gamma;
out vec4 color;

vec3 displayed(ivec2 pixel) {
    vec3 linear = texelFetch(picture, clamp(pixel, ivec2(0), textureSize(picture, 0) - 1), 0).rgb;
    return pow(clamp(gain * linear, 1e-20, 1.0), vec3(1.0 / gamma));
}

void main() {
    vec2 place = gl_FragCoord.xy * vec2(textureSize(picture, 0)) / outputSize - 0.5;
    ivec2 corner = ivec2(floor(place));
    vec2 t = fract(place);
    vec3 below = mix(displayed(corner), displayed(corner + ivec2(1, 0)), t.x);
    vec3 above = mix(displayed(corner + ivec2(0, 1)), displayed(corner + ivec2(1, 1)), t.x);
    color = vec4(mix(below, above, t.y), 1.0);
}
