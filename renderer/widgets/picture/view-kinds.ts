import { comparedLight, type CompareOptions } from '../../../core/comparison';
import type { Scene } from '../../../core/scene';
import type { Tone } from '../../../core/session/session';
import { ComparePipeline, type Pair, showComparison } from '../../pipelines/compare/compare-pipeline';
import { Estimator } from '../../pipelines/estimator';
import type { ViewKind } from '../../pipelines/live-view';
import { quickScene, ScenePipeline } from '../../pipelines/scene-pipeline';
import { showPicture } from '../../pipelines/tone';
import { traceSphereOnHost } from '../../store/sphere';

export const ONE_PICTURE: ViewKind<Scene, Tone> = {
  create: (gpu) => new ScenePipeline(gpu, traceSphereOnHost),
  createStill: (gpu) => new Estimator(gpu, traceSphereOnHost),
  quick: quickScene,
  mostRows: (scene) =>
    scene.view === 'cloud' ? Infinity : (scene.view === 'scene' ? scene.tracing : scene.sphere).resolution,
  present: (gpu, shown, tone) => showPicture(gpu, shown, tone, null),
};

export const TWO_PICTURES: ViewKind<Pair, { tone: Tone; compare: CompareOptions }> = {
  create: (gpu) => new ComparePipeline(gpu, traceSphereOnHost, true),
  createStill: (gpu) => new ComparePipeline(gpu, traceSphereOnHost, false),
  quick: (pair) => ({ ...pair, isPreview: true }),
  mostRows: ({ scenes }) => Math.min(...scenes.map(ONE_PICTURE.mostRows)),
  present: (gpu, { picture, other = picture, comparison }, { tone, compare }) =>
    showComparison(gpu, [picture, other], comparison?.highlights ?? 1, tone, compare),
  linear: ({ comparison }, { compare }) => comparison && comparedLight(comparison, compare),
};
