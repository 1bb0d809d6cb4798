import { comparedLight } from '../../../core/comparison';
import type { CompareOptions } from '../../../core/session/compare';
import type { Scene } from '../../../core/job/job';
import type { Tone } from '../../../core/session/lighting';
import { ComparePipeline, type Pair, showComparison } from '../../pipelines/compare/compare-pipeline';
import { Estimator } from '../../pipelines/estimator';
import type { ViewKind } from '../../pipelines/live-view';
import { ScenePipeline } from '../../pipelines/view-pipelines';
import { showPicture } from '../../pipelines/tone';
import { traceSphereOnHost } from '../../store/sphere';
import { previewOf } from '../../../core/job/job-of';

export const ONE_PICTURE: ViewKind<Scene, Tone> = {
  create: (gpu) => new ScenePipeline(gpu, traceSphereOnHost),
  createStill: (gpu) => new Estimator(gpu, traceSphereOnHost),
  quick: previewOf,
  mostRows: ({ maxHeight }) => maxHeight,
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
