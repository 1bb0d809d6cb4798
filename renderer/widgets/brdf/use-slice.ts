import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import {
  displayedSlice,
  type ImageSlice,
  imageSlice,
  SLICE_SIDE,
  sliceToCsv,
  type SliceView,
} from '../../../core/brdf/slice';
import { sliceToSvg } from '../../../core/brdf/slice-figure';
import { Cancelled } from '../../../core/errors';
import type { ModelInstance } from '../../../core/job/job';
import type { BrdfView } from '../../../core/session/brdf-view';
import type { ModelEntry } from '../../../core/session/session';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { probe } from '../../pipelines/model/evaluate';
import type { Size } from '../../pipelines/pipeline';
import type { Watcher } from '../../pipelines/still';
import { saveFile } from '../../store/files';
import { attempt } from '../../store/notices';
import { brdfInstanceOf } from '../../store/session';
import { type Exportable, useStore } from '../../store/state';
import type { FigureFormat } from '../FigureExports';
import { useLatest } from '../use-latest';

export interface SliceState {
  slice?: ImageSlice;
  /** The slice as it is shown, top row first. */
  image?: ImageData;
  message?: string;
  /** Whether what is shown is older than the settings. */
  isStale: boolean;
  exportable?: Exportable;
  exportFigure?: (format: FigureFormat) => void;
}

const EXPORT_SIZE = { width: 2 * SLICE_SIDE, height: 2 * SLICE_SIDE };

function evaluated(
  instance: ModelInstance,
  view: SliceView,
  size: Size,
  watcher?: Watcher,
): Promise<ImageSlice> {
  return imageSlice(
    (pairs) => onSharedGpu((gpu) => probe(gpu, instance, pairs)),
    { ...size, view },
    (progress) => {
      if (watcher?.signal.aborted) throw new Cancelled();
      watcher?.onProgress(progress);
    },
  );
}

function imageDataOf(displayed: Uint8Array, { width, height }: Size): ImageData {
  const image = new ImageData(width, height);
  for (let row = 0; row < height; row++)
    image.data.set(
      displayed.subarray(4 * width * row, 4 * width * (row + 1)),
      4 * width * (height - 1 - row),
    );
  return image;
}

function dataUrlOf(image: ImageData): string {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** The image slice of an entry, and its exports. Nothing is evaluated while another plot is chosen. */
export function useSlice(settings: BrdfView, entry: ModelEntry | undefined): SliceState {
  const { plot, phi, phiD, sqrtThetaH, timesCosine, chroma, exposure, gamma } = settings;
  const instance = useStore(
    useShallow((state) => (plot === 'slice' ? brdfInstanceOf(state, entry) : undefined)),
  );
  const view = useMemo(() => ({ phi, phiD, sqrtThetaH, timesCosine }), [phi, phiD, sqrtThetaH, timesCosine]);
  // A slice that has been started is finished, so that the picture follows a drag.
  const { value, error } = useLatest(
    useMemo(
      () => async () =>
        instance && {
          instance,
          slice: await evaluated(instance, view, { width: SLICE_SIDE, height: SLICE_SIDE }),
        },
      [instance, view],
    ),
  );
  const slice = value?.slice;
  const image = useMemo(
    () => slice && imageDataOf(displayedSlice(slice, { chroma, exposure, gamma }), slice),
    [slice, chroma, exposure, gamma],
  );
  if (!entry || !instance)
    return { isStale: false, message: 'Select a BRDF, or drop a .brdf or MERL file here.' };
  if (!slice || !image) return { isStale: !error, message: error };

  const figureOf = (format: FigureFormat): string =>
    format === 'csv' ? sliceToCsv(slice) : sliceToSvg(entry.name, slice.view, dataUrlOf(image));
  return {
    slice,
    image,
    isStale: value.instance !== instance || slice.view !== view,
    exportFigure: (format) => attempt(saveFile(`image-slice.${format}`, figureOf(format))),
    exportable: {
      name: 'Image slice',
      size: EXPORT_SIZE,
      async still(size, watcher) {
        const whole = await evaluated(instance, view, size, watcher);
        return { ...size, linear: whole.values, displayed: displayedSlice(whole, settings) };
      },
    },
  };
}
