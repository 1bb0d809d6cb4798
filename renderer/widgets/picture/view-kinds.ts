import { comparedRadiance } from '../../../core/comparison';
import type { RenderJob } from '../../../core/job/job';
import { previewOf } from '../../../core/job/job-of';
import type { CompareOptions } from '../../../core/session/compare';
import type { Tone } from '../../../core/session/lighting';
import { ComparePipeline, type JobPair, showComparison } from '../../pipelines/compare/compare-pipeline';
import { Estimator } from '../../pipelines/estimator';
import type { ViewKind } from '../../pipelines/live-view';
import { showPicture } from '../../pipelines/tone';
import { AnyViewPipeline } from '../../pipelines/view-pipelines';
import { traceSphereOnHost } from '../../store/sphere';

export const ONE_PICTURE: ViewKind<RenderJob, Tone> = {
  create: (gpu) => new AnyViewPipeline(gpu, traceSphereOnHost),
  createStill: (gpu) => new Estimator(gpu, traceSphereOnHost),
  quick: previewOf,
  maxHeight: ({ maxHeight }) => maxHeight,
  present: (gpu, shown, tone) => showPicture(gpu, shown, tone, null),
};

export const TWO_PICTURES: ViewKind<JobPair, { tone: Tone; compare: CompareOptions }> = {
  create: (gpu) => new ComparePipeline(gpu, traceSphereOnHost, true),
  createStill: (gpu) => new ComparePipeline(gpu, traceSphereOnHost, false),
  quick: (pair) => ({ ...pair, isPreview: true }),
  maxHeight: ({ jobs }) => Math.min(...jobs.map(ONE_PICTURE.maxHeight)),
  present: (gpu, { picture, other = picture, comparison }, { tone, compare }) =>
    showComparison(gpu, [picture, other], comparison?.highlights ?? 1, tone, compare),
  linear: ({ comparison }, { compare }) => comparison && comparedRadiance(comparison, compare),
};
