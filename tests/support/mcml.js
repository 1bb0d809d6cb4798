/** Writes files in MCML's formats, which use cm, from values in mm. */

function parameters({ layers, binWidth, photons, above = 1, below = 1 }, rings, output) {
  const rows = layers.map(
    ({ ior, sigmaA, sigmaS, g, thickness }) =>
      `${ior}\t${10 * sigmaA}\t${10 * sigmaS}\t${g}\t${thickness ? thickness / 10 : '1E+08'} # a layer`,
  );
  return [
    `${output} A # output`,
    photons,
    `1 ${binWidth / 10} # dz, dr`,
    `1 ${rings} 1`,
    '',
    layers.length,
    above,
    ...rows,
    below,
  ].join('\n');
}

export const mciText = (run, output = 'out.mco') =>
  `# An input file\n1.0 # version\n1\n\n${parameters(run, 41, output)}\n`;

/** The text of an .mco file for `run`, which is a case of tests/fixtures/pencil-mcml.json. */
export function mcoText(run) {
  const entering = 1 - run.specular;
  const values = [...run.reflectance, 1].map(
    (value) => `  ${(100 * value * entering).toExponential(5).toUpperCase()}`,
  );
  const totals = [run.specular, run.totalReflectance * entering, 0, 0].join('\n');
  return `A1 # version\n\nInParm # cm\n${parameters(run, 41, 'out.mco')}\n\nRAT # totals\n${totals}\n\nRd_r #Rd[0], [1]\n${values.join('\n')}\n\nRd_a\n 0.1\n`;
}

/** The flags that give `profile` the layers of a case. */
export const layerFlags = ({ layers }) =>
  layers.flatMap(({ ior, sigmaA, sigmaS, g, thickness }) => [
    '--layer',
    [ior, sigmaA, sigmaS, g, thickness ?? 'inf'],
  ]);
