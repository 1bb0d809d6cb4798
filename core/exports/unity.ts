import { clamp } from '../numbers';
import { reducedScattering } from '../optics/material';
import { linearToSrgb, rgb, type Rgb } from '../optics/rgb';
import { type ExportTarget, formatValues, MIN_EXTINCTION, splitColorAndScale } from './target';

export const UNITY: ExportTarget = {
  label: 'Unity HDRP',
  extension: 'txt',
  unit: 1000,
  comment: (line) => `# ${line}`,
  convert({ material, unit, reflectance }) {
    const scattering = reducedScattering(material);
    // This is Christensen and Burley's (2015) fit for the searchlight configuration.
    const distance = rgb((c) => {
      const shape = 1.85 - reflectance[c] + 7 * Math.abs(reflectance[c] - 0.8) ** 3;
      return 1 / (shape * Math.max(scattering[c] + material.sigmaA[c], MIN_EXTINCTION));
    });
    const [color, multiplier] = splitColorAndScale(distance);
    const [ior, worldScale] = [clamp(material.ior, 1, 2), unit / 1000];
    const typed = (linear: Rgb): string => formatValues(rgb((c) => linearToSrgb(linear[c])));
    return {
      values: {
        scatteringDistance: distance,
        scatteringColor: color,
        multiplier,
        worldScale,
        ior,
        baseColor: reflectance,
      },
      notes: [
        'HDRP blurs by normalized diffusion on the screen. The distance is its d in mm, whatever the scene unit.',
        "Colours are given as Unity's picker takes them: in sRGB, from 0 to 1.",
        ...(ior === material.ior ? [] : ['HDRP takes an index from 1 to 2 only.']),
      ],
      body: `Diffusion Profile
    Scattering Color: ${typed(color)}
    Multiplier: ${formatValues(multiplier)}
    World Scale: ${formatValues(worldScale)}
    Index of Refraction: ${formatValues(ior)}
    scatteringDistance, for a script (linear, mm): ${formatValues(distance)}

Lit material, of type Subsurface Scattering
    Base Color: ${typed(reflectance)}`,
    };
  },
};
