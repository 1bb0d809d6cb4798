/** The shadow edges of a material by the Monte Carlo reference, and the material that has given edges. */
import { clamp } from '../numbers';
import { type Boundary, halfSpaceAppearance, materialOfAppearance } from '../optics/half-space';
import type { Material } from '../optics/material';
import { grey, rgb, type Rgb } from '../optics/rgb';
import { edgeOfFineBins, type ShadowEdge } from '../optics/shadow-edge';
import { QUANTITIES } from '../session/quantities';
import { slabOf } from '../transport/medium';
import { Reference } from '../transport/reference';
import { type ChannelTally, powerIn } from '../transport/tally';
import type { PhotonTracer } from '../transport/tracer';
import type { Sampling } from './target';

export interface Tracing extends Sampling {
  tracer: PhotonTracer;
  signal?: { throwIfAborted(): void };
}

const [PHOTONS, MAX_PHOTONS] = [400_000, 6_000_000];
/** With this relative noise in the traced total, the width is good to about 1%. */
const TOTAL_NOISE = 0.005;
const REFLECTED = { side: 'reflectance' } as const;
/** No medium that can be traced is quite black or white. */
const TOTAL_LIMITS = [1e-4, 0.999] as const;
/** In mm. A radius of 0 stands for an opaque surface. */
const MIN_WIDTH = 1e-3;

async function talliesOf(
  material: Material,
  photons: number,
  { tracer, seed, signal }: Tracing,
): Promise<ChannelTally[]> {
  const reference = new Reference({ seed, bins: 'fine', storedExits: 0 });
  reference.setMedium(slabOf(material), 0);
  for await (const _ of reference.refine(tracer, photons)) signal?.throwIfAborted();
  return reference.tallies;
}

/** A dark channel that scatters forwards returns few photons, so it is traced again, alone and with more. */
async function refined(
  tally: ChannelTally,
  material: Material,
  c: number,
  tracing: Tracing,
): Promise<ChannelTally> {
  const { value, error } = powerIn(tally, REFLECTED);
  const shortfall = (error / value / TOTAL_NOISE) ** 2;
  if (material.skin || !(shortfall > 2)) return tally;
  const channel = { ...material, sigmaA: grey(material.sigmaA[c]), sigmaS: grey(material.sigmaS[c]) };
  return (await talliesOf(channel, Math.min(Math.ceil(shortfall) * PHOTONS, MAX_PHOTONS), tracing))[0];
}

/** The totals come from adding-doubling, which has no noise. */
export async function referenceEdges(material: Material, tracing: Tracing): Promise<ShadowEdge[]> {
  const { reflectance } = halfSpaceAppearance(material);
  const edges = [];
  for (const [c, first] of (await talliesOf(material, PHOTONS, tracing)).entries()) {
    const tally = await refined(first, material, c, tracing);
    const edge = edgeOfFineBins((bin) => powerIn(tally, REFLECTED, bin, bin + 1).value);
    edges.push({ ...edge, total: clamp(reflectance[c], 0, 1) });
  }
  return edges;
}

/** The medium with the total and the width of each edge. The total sets its albedo, and the width its density. */
export async function materialOfEdges(
  edges: ShadowEdge[],
  boundary: Boundary,
  tracing: Tracing,
): Promise<Material> {
  const reflectance = rgb((c) => clamp(edges[c].total, ...TOTAL_LIMITS));
  const unscaled = materialOfAppearance({ reflectance, dmfp: grey(1) }, boundary);
  const own = await referenceEdges(unscaled, tracing);
  const density = rgb((c) =>
    Math.min(
      own[c].width / Math.max(edges[c].width, MIN_WIDTH),
      QUANTITIES.sigmaS.limits[1] / (unscaled.sigmaA[c] + unscaled.sigmaS[c]),
    ),
  );
  const scaled = (values: Rgb): Rgb => rgb((c) => Number((values[c] * density[c]).toPrecision(4)));
  return { ...unscaled, sigmaA: scaled(unscaled.sigmaA), sigmaS: scaled(unscaled.sigmaS) };
}
