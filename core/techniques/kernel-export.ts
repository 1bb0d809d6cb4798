/** The separable blur's kernel as JSON, and as GLSL and HLSL arrays. */
import { formatNumber } from '../numbers';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { CumulativeProfile } from './cumulative-profile';
import {
  describeSource,
  type EngineDescription,
  type EngineSource,
  headerLines,
  radianceConvention,
} from './engine-source';
import { placeTaps, separableKernel } from './separable-kernel';

export interface KernelDescription extends EngineDescription {
  taps: number;
  rank: number;
  offsets: number[];
  edges: number[];
  weights: Rgb[];
  /** The weights of each term after the first. */
  corrections: Rgb[][];
  total: Rgb;
}

/** A kernel that holds less than this of a channel's light gets a warning. */
const MIN_HELD = 0.99;

export function describeKernel(source: EngineSource): { kernel: KernelDescription; warnings: string[] } {
  const { taps, rank } = source.technique;
  const profile = new CumulativeProfile(source.profile);
  const placed = placeTaps([profile], taps, source.scale);
  const exact = separableKernel(profile, placed, rank);
  // The view has the kernel in single precision.
  const rounded = (color: Rgb): Rgb => rgb((c) => Math.fround(color[c]));
  const [offsets, edges] = [exact.offsets, exact.edges].map((values) => values.map(Math.fround));
  const [weights, ...corrections] = exact.terms.map((term) => term.map(rounded));
  const total = rounded(exact.total);
  const conventions = {
    offsets:
      'In mm along the surface, ascending, the same for both passes and all channels. The JSON also has the edges of their cells.',
    weights:
      'The profile integrated along the other axis and over the cell of each tap. They sum to 1 in each channel. ' +
      'Blur the irradiance E = Ft(N.L) * N.L * light with them along x, and the result along y.',
    ...(rank > 1 && {
      corrections:
        'Optional. Blur E in the same way with each, and add the results to that of the weights. They sum to 0, ' +
        'and correct corners and diagonal edges.',
    }),
    total: 'The reflectance by which the blurred picture is multiplied, once. A colour map takes its place.',
    radiance: radianceConvention('total * blurred', source.material.ior),
    color: 'Linear Rec. 709 RGB.',
  };
  const held = CHANNELS.map((c) => total[c] / profile.within(Infinity, c) || 1);
  const least = Math.min(...held);
  const cutOff = `the kernel ends at the size of the object, and holds ${formatNumber(100 * least, 3)}% of the ${CHANNEL_NAMES[held.indexOf(least)]} light; for a larger object, raise the scale`;
  return {
    kernel: {
      ...describeSource(source),
      taps,
      rank,
      offsets,
      edges,
      weights,
      corrections,
      total,
      conventions,
    },
    warnings: least < MIN_HELD ? [cutOff] : [],
  };
}

const LANGUAGES = {
  glsl: { qualifier: 'const', vector: 'vec3', open: (type: string) => `${type}[](`, close: ')' },
  hlsl: { qualifier: 'static const', vector: 'float3', open: () => '{', close: '}' },
};

/** Nine digits tell any two single-precision floats apart. */
const literal = (value: number): string => value.toExponential(8);

export function kernelSource(kernel: KernelDescription, language: keyof typeof LANGUAGES): string {
  const { qualifier, vector, open, close } = LANGUAGES[language];
  const color = (value: Rgb): string => `${vector}(${value.map(literal).join(', ')})`;
  const array = (type: string, name: string, values: string[]): string =>
    `${qualifier} ${type} ${name}[${values.length}] = ${open(type)}\n    ${values.join(',\n    ')}\n${close};`;
  return (
    [
      headerLines(kernel)
        .map((line) => `// ${line}`)
        .join('\n'),
      `${qualifier} int SSS_TAPS = ${kernel.taps};\n${qualifier} ${vector} SSS_TOTAL = ${color(kernel.total)};`,
      array('float', 'SSS_OFFSETS', kernel.offsets.map(literal)),
      array(vector, 'SSS_WEIGHTS', kernel.weights.map(color)),
      ...kernel.corrections.map((weights, k) => array(vector, `SSS_CORRECTION_${k + 1}`, weights.map(color))),
    ].join('\n\n') + '\n'
  );
}
