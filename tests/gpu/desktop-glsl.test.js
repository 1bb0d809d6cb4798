/** Desktop GLSL, translated and run by a real driver. Each value is what the GLSL 4.60 specification gives. */
import { expect, test } from 'vitest';
import { SLOW } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { geometryOfShape } from '../support/meshes';
import { modelOf } from '../support/models';
import { renderCloud, WHITE } from '../support/render';

const gpu = setUpGpu();
const material = { sigmaA: [1, 2, 3], sigmaS: [4, 5, 6], g: 0.5, ior: 1.25 };

// Each case is a title, the code above Bssrdf, the body of Bssrdf, and the expected value at r = 2.
// prettier-ignore
const CASES = [
  ['int to float in declarations', '', 'float a = 1, b = 2; return vec3(a / b);', 0.5],
  ['integer division stays so', '', 'float a = 7 / 2; return vec3(a + 1 / 2);', 3],
  ['ints in variables', '', 'int n = 3; float x = n; x += n; x /= 4; return vec3(x * n);', 4.5],
  ['ints with vectors', '', 'vec3 v = 2 * vec3(1) + 1; v *= 2; return v / 4;', 1.5],
  ['integer vectors', '', 'vec3 v = ivec3(3); return v / 2 + ivec3(1);', 2.5],
  ['int and uint', '', 'uint u = 3; u = u + 2; float f = u; return vec3(f / 2 + (u > 4 ? 1 : 0));', 3.5],
  ['comparisons', '', 'float x = 0.5; return vec3(x > 0 && x != 1 && 1 >= x ? 1 : 0.25);', 1],
  ['returns and arguments', 'float one() { return 1; } float half_of(float x) { return x / 2; }', 'return vec3(half_of(1) + one());', 1.5],
  ['built-ins given ints', '', 'return vec3(pow(2, 3) + sqrt(4) + clamp(0.5, 0, 1) + mix(0, 4, 0.25) + mod(5, 3) + exp(0));', 14.5],
  ['built-ins that have int versions', '', 'return vec3(max(3, 2) / 2 + max(3, 2.0) / 2 + abs(-3) / 2);', 3.5],
  ['vector built-ins given ints', '', 'return max(vec3(-1), 0) + smoothstep(0, 1, vec3(0.5)) + step(1, vec3(2));', 1.5],
  ['overloads', 'float f(int x) { return 1; } float f(float x) { return 2; }', 'return vec3(f(1) * 10 + f(1.0));', 12],
  ['a redefined built-in', 'float sqrt(float x) { return 7; }', 'return vec3(sqrt(4.0));', 7],
  ['a built-in with one more version', 'float max(vec3 v) { return max(v.x, max(v.y, v.z)); }', 'return vec3(max(SigmaS) + max(1.0, 2.0));', 8],
  ['a built-in as a variable', '', 'float length = 2, distance = 3, step = length * distance; return vec3(step);', 6],
  ['globals from uniforms and calls', 'float twice(float x) { return 2 * x; }\nvec3 Sum = SigmaA + SigmaS;\nfloat Red = twice(Sum.r);', 'return vec3(Red);', 10],
  ['constants from uniforms', 'const float Eta2 = IOR * IOR;', 'const float local = Eta2 * 16; return vec3(local);', 25],
  ["the user's own PI", 'const float PI = 3;', 'return vec3(PI);', 3],
  ['PI as a macro', '#define PI 3', 'return vec3(PI / 2);', 1],
  ["the app's names", 'float spacing = 1, result = 2, queries = 3; float main2() { return 4; } float lookUp(float core) { return core; }', 'float eye = 5; return vec3(spacing + result + queries + main2() + lookUp(eye));', 15],
  ['words that only GLSL ES reserves', '', 'float input = 1, filter = 2, sample = 3, half = 4, a__b = 5, _webgl_x = 6; return vec3(input + filter + sample + half + a__b + _webgl_x);', 21],
  ['float suffixes and forms', '', 'return vec3(1.f + .5F + 1e1 + 2.5e-1f + 0x10 + 010);', 35.75],
  ['doubles', '', 'double d = 1.5lf; dvec3 v = dvec3(d); return vec3(v * 2);', 3],
  ['macros with arguments', '#define SQR(x) ((x) * (x))\n#define HALF 1 / 2.', 'return vec3(SQR(3) * HALF);', 4.5],
  ['conditionals', '#define MODE 2\n#if MODE == 1\nfloat K = 1;\n#elif defined(MODE) && MODE > 1\nfloat K = 2;\n#else\nfloat K = 3;\n#endif', 'return vec3(K);', 2],
  ['a version line', '#version 330 core', 'return vec3(1);', 1],
  ['arrays', 'const int N = 3; const float W[N] = float[](1, 2, 3);', 'float s = 0; for (int i = 0; i < W.length(); ++i) s += W[i] * i; return vec3(s);', 8],
  ['initializer lists', 'float W[] = {1, 2.5}; vec3 V = {1, 1, 1};', 'return V * (W[0] + W[1]);', 3.5],
  ['structs', 'struct Lobe { float weight; vec3 color; }; Lobe make() { return Lobe(2, vec3(3)); }', 'Lobe l = make(); l.weight += 1; return l.weight * l.color;', 9],
  ['out parameters', 'void split(float x, out float a, inout float b) { a = x; b += x; }', 'float a, b = 1; split(2, a, b); return vec3(a * b);', 6],
  ['matrices', '', 'mat3 m = mat3(2); m *= 2; return m * vec3(1) + (vec3(1) * m) / 4 + m[1][1];', 9],
  ['swizzled scalars', '', 'float x = 2; return x.xxx;', 2],
  ['switch, while and do', '', 'int i = 0; float s = 0; while (i < 3) { switch (i++) { case 0: s += 1; break; default: s += 10; } } do { s++; } while (s < 23); return vec3(s);', 23],
  ['prototypes and later definitions', 'float later(float x);\nfloat early() { return later(2); }\nfloat later(float x) { return x + 1; }', 'return vec3(early());', 3],
  ['newer built-ins', '', 'return vec3(fma(2, 3, 1));', 7],
  ['whole powers of negative numbers', 'const int N = 3;', 'float x = -G; return pow(vec3(x), vec3(2)) + pow(x, N) + pow(x, -1) + pow(G, 0.5) * sqrt(2);', -0.875],
  ['?: on structs and void calls', 'struct S { float x; }; float Total = 0; void add(float x) { Total += x; }', 'S a = S(1), b = S(2); S c = G > 1 ? a : b; G < 1 ? add(10) : add(20); return vec3(c.x + Total);', 12],
  ['bit functions', '', 'uint n = uint(12 * IOR) - 3u; return vec3(bitfieldReverse(n) / 4294967296.0 + bitCount(n) + 10 * findMSB(n) + 100 * findLSB(int(n)) + bitfieldExtract(n, 1, 2));', 234.1875],
  ['a switch on a uint', '', 'switch (uint(IOR)) { case 0: return vec3(1); case 1: return vec3(2); } return vec3(0);', 2],
  ['layouts and local prototypes', 'layout(location = 0) uniform float IOR; float f(float x) { return x; }', 'float f(float); return vec3(f(IOR));', 1.25],
  ['the inputs', '', 'return vec3(distance(Xi, Xo) + G + IOR + dot(Wi, Ni) + dot(Wo, No) + floor(PI));', 8.75],
];

test.each(CASES)('%s', async (_, above, body, expected) => {
  const instance = { model: modelOf(body, { above }), material, parameters: {} };
  const [value] = await gpu.run('evaluate', { instance, radii: [2] });
  for (const c of [0, 1, 2]) expect(value[c]).toBeCloseTo(expected, 4);
});

test("a model's names do not collide with those of the gather pass", SLOW, async () => {
  const geometry = await geometryOfShape('box', 9);
  const above =
    'float spacing = 1, seen = 2; struct Source { float x; }; float lookUp(float core) { return core; }';
  const sections =
    '::begin parameters\nfloat eye 0 9 3\nbool resuming 1\ncolor rings 1 1 1\n::end parameters';
  const body = 'return resuming ? rings * Source(lookUp(spacing + seen + eye)).x / 6 : vec3(0);';
  const render = (model) => renderCloud(gpu, { model, geometry, size: 1, scale: 1, lighting: WHITE });
  const named = await render(modelOf(body, { above, sections, attributes: 'analytic' }));
  const plain = await render(modelOf('return vec3(1);', { attributes: 'analytic' }));
  expect(plain.picture.linear[0]).toBeGreaterThan(1);
  expect(named.picture.linear[0]).toBeCloseTo(plain.picture.linear[0], 4);
});
