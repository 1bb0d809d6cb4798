/** The settings of the renderers that trace rays through a scene, and what follows from them. */
import { clamp } from '../numbers';
import { QUANTITIES } from './quantities';
import { choice, type Condition, number, SEED, toggle, type ValuesOf } from './setting';

const given = (needs: string, holds: (tracing: Tracing) => boolean): Condition => ({
  needs,
  holds: ({ tracing }) => holds(tracing),
});
const IS_PATH: Condition = given('--renderer path', ({ renderer }) => renderer === 'path');
const IS_HYBRID: Condition = given('--renderer hybrid', ({ renderer }) => renderer === 'hybrid');
const IS_TRACED: Condition = given('--renderer path or whitted', ({ renderer }) => renderer !== 'hybrid');
const IS_STRATIFIED: Condition = given('strata', (it) => it.renderer !== 'hybrid' && it.stratified);
const HAS_ROULETTE: Condition = given(
  '--renderer path and Russian roulette',
  ({ renderer, roulette }) => renderer === 'path' && roulette,
);
const IS_NOISY: Condition = given('noise', isNoisy);
const IS_PROGRESSIVE: Condition = given('a buffer that holds light', isProgressive);
const IS_ONE_FRAME: Condition = given(
  'a buffer that holds light',
  (it) => showsLight(it) && !isProgressive(it),
);
const CAN_DENOISE: Condition = given('--renderer path, or hybrid with --effects sampled', (it) =>
  isDenoised({ ...it, denoise: true }),
);

const SAMPLES = { ...QUANTITIES.samples, label: 'Samples per pixel', unit: '', flag: '--spp <n>' };
const DEPTH = { unit: '', integer: true };

// prettier-ignore
export const TRACING = {
  renderer: choice({ label: 'Renderer', default: 'path', options: { path: 'Path tracing', whitted: 'Whitted', hybrid: 'Hybrid, real time' }, flag: '--renderer <name>', help: "The scene's renderer: a path tracer, a Whitted ray tracer, or a hybrid of rasterization and ray tracing" }),
  progressive: toggle({ label: 'Progressive', default: true, when: IS_NOISY, help: 'Accumulates samples while nothing moves. Otherwise each frame is rendered afresh with a fixed number of samples' }),
  samples: number({ ...SAMPLES, default: 256, when: IS_PROGRESSIVE }),
  frameSamples: number({ ...SAMPLES, default: 4, when: IS_ONE_FRAME }),
  stratified: toggle({ label: 'Stratified', default: true, when: IS_TRACED, help: "Spreads a pixel's samples over a grid" }),
  jitter: toggle({ label: 'Jitter', default: true, when: IS_STRATIFIED, help: 'Puts each sample anywhere in its stratum, not in the middle' }),
  strategy: choice({ label: 'Sampling strategy', default: 'bsdf', options: { bsdf: 'BSDF', cosine: 'Cosine-weighted', uniform: 'Uniform' }, flag: '--strategy <how>', when: IS_PATH, help: 'How a path samples its next direction. All three converge to the same picture' }),
  allLights: toggle({ label: 'Sample all lights', default: false, flag: '--all-lights', when: IS_PATH, help: 'Next-event estimation samples every light at each surface, not one chosen at random' }),
  roulette: toggle({ label: 'Russian roulette', default: true, flag: '--no-roulette', when: IS_PATH, help: 'Russian roulette ends paths of low throughput at random, without bias' }),
  rouletteDepth: number({ ...DEPTH, label: 'Roulette depth', default: 3, limits: [1, 100], slider: [1, 16], flag: '--roulette-depth <n>', when: HAS_ROULETTE, help: 'The depth from which Russian roulette may end a path' }),
  maxDepth: number({ ...DEPTH, label: 'Path depth', default: 16, limits: [1, 100], slider: [1, 32], flag: '--max-depth <n>', when: IS_TRACED, help: 'The most surfaces that a path hits. Events inside a medium do not count' }),
  shadowDepth: number({ ...DEPTH, label: 'Shadow depth', default: 100, limits: [0, 100], flag: '--shadow-depth <n>', when: IS_TRACED, help: 'Surfaces further along a path than this get no shadow rays' }),
  effects: choice({ label: 'Shadows and reflections', default: 'sharp', options: { sharp: 'Hard', sampled: 'Stochastic' }, flag: '--effects <kind>', when: IS_HYBRID, help: "The hybrid renderer's shadows and reflections: hard and free of noise, or sampled and so soft" }),
  rasterize: toggle({ label: 'Rasterize', default: true, flag: '--no-rasterize', when: IS_HYBRID, help: 'Fills the G-buffer by rasterization, where otherwise camera rays do it, more slowly' }),
  buffer: choice({ label: 'AOV', default: 'picture', options: { picture: 'Beauty', normal: 'Normal', depth: 'Depth', material: 'Base colour', finish: 'Roughness and metallic', shadow: 'Shadow', reflection: 'Reflection', motion: 'Motion vectors' }, flag: '--buffer <name>', when: IS_HYBRID, help: "The hybrid renderer's picture, or one of the AOVs that it is made from" }),
  denoise: toggle({ label: 'Denoise', default: true, flag: '--denoise', when: CAN_DENOISE, help: 'Filters the displayed picture with SVGF, which fades as samples add up. Linear files are never filtered' }),
  resolution: number({ ...QUANTITIES.renderHeight, default: 540 }),
  seed: SEED,
};
export type Tracing = ValuesOf<typeof TRACING>;

export function shownAov({ renderer, buffer }: Tracing): Tracing['buffer'] {
  return renderer === 'hybrid' ? buffer : 'picture';
}

/** Whether the displayed AOV holds light. Normals, depths and motion vectors must not be averaged over samples. */
export function showsLight(tracing: Tracing): boolean {
  return ['picture', 'shadow', 'reflection'].includes(shownAov(tracing));
}

export function isNoisy(tracing: Tracing): boolean {
  return (
    tracing.renderer === 'path' ||
    (tracing.renderer === 'hybrid' && tracing.effects === 'sampled' && showsLight(tracing))
  );
}

export function isProgressive(tracing: Tracing): boolean {
  return isNoisy(tracing) && tracing.progressive;
}

export function isDenoised(tracing: Tracing): boolean {
  return tracing.denoise && isNoisy(tracing) && shownAov(tracing) === 'picture';
}

/** The setting that gives the samples in each pixel. An AOV that shows no light has none, and takes one sample. */
export function samplesKey(tracing: Tracing): 'samples' | 'frameSamples' | undefined {
  if (isProgressive(tracing)) return 'samples';
  return showsLight(tracing) ? 'frameSamples' : undefined;
}

export function sampleCount(tracing: Tracing): number {
  const key = samplesKey(tracing);
  return key ? tracing[key] : 1;
}

/** The denoiser fades out between these sample counts. */
export const [DENOISER_FADE_START, DENOISER_FADE_END] = [16, 256];

export function denoiserStrength(samples: number): number {
  return clamp(
    Math.log(DENOISER_FADE_END / samples) / Math.log(DENOISER_FADE_END / DENOISER_FADE_START),
    0,
    1,
  );
}
