import {
  lazy,
  type ReactElement,
  type Ref,
  Suspense,
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useShallow } from 'zustand/shallow';
import { sphericalDirection } from '../../../core/brdf/lobe';
import { radians } from '../../../core/numbers';
import { BRDF_VIEW, type BrdfView } from '../../../core/session/brdf-view';
import { type Camera, orbit, zoom } from '../../../core/session/camera';
import type { ModelEntry } from '../../../core/session/session';
import { ARROWS, wheelZoom, ZOOM_KEYS } from '../../controls/navigation-keys';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { brdfInstanceOf, editGroup } from '../../store/session';
import { type Exportable, getState, useStore } from '../../store/state';
import { followDragEdit } from '../drag-edit';
import { useLatest } from '../use-latest';
import { useSize } from '../widget-context';
import { lobeCamera, lobeGeometry } from './lobe-geometry';

const loadCanvas = () => import('./LobeCanvas');
const LobeCanvas = lazy(loadCanvas);

/** The rotation in radians for each pixel of a drag, and for each key press. */
const [DRAG_TURN, KEY_TURN] = [0.008, 0.1];

function move(change: (camera: Camera) => Camera): void {
  editGroup('brdfView', { eye: change(lobeCamera(getState().session.brdfView.eye)).position });
}

interface Props {
  view: BrdfView;
  entry?: ModelEntry;
  exportable: Ref<(() => Exportable | undefined) | undefined>;
}

export function Lobe({ view, entry, exportable }: Props): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const size = useSize(viewport, 'device');
  const instance = useStore(useShallow((state) => brdfInstanceOf(state, entry)));
  const { theta, phi, timesCosine, logarithmic, eye } = view;
  const wanted = useMemo(
    () =>
      instance && {
        instance,
        toLight: sphericalDirection(radians(theta), radians(phi)),
        scaling: { timesCosine, logarithmic },
      },
    [instance, theta, phi, timesCosine, logarithmic],
  );
  const { value: lobe, error } = useLatest(
    useMemo(
      () => async () =>
        wanted && {
          wanted,
          geometry: await onSharedGpu((gpu) =>
            lobeGeometry(gpu, wanted.instance, wanted.toLight, wanted.scaling),
          ),
        },
      [wanted],
    ),
  );
  const color = entry?.color;
  const plot = useMemo(
    () =>
      lobe && color
        ? { geometry: lobe.geometry, toLight: lobe.wanted.toLight, color, camera: lobeCamera(eye) }
        : undefined,
    [lobe, color, eye],
  );
  useImperativeHandle(
    exportable,
    () => () =>
      plot &&
      size && {
        name: 'BRDF lobe',
        size,
        still: async (chosen) => (await loadCanvas()).lobePicture(plot, chosen),
      },
  );
  const [fault, setFault] = useState<string>();
  const message = instance ? (error ?? fault) : 'Select a BRDF, or drop a .brdf or MERL file here.';
  return (
    <div
      ref={viewport}
      className="viewport"
      role="application"
      aria-label="The BRDF's lobe. Arrow keys turn it, plus and minus zoom, and Home resets the view."
      aria-busy={!message && lobe?.wanted !== wanted}
      tabIndex={0}
      onPointerDown={(event) =>
        event.button === 0 &&
        followDragEdit(event, (x, y) => move((camera) => orbit(camera, -DRAG_TURN * x, -DRAG_TURN * y)))
      }
      onWheel={(event) => move((camera) => zoom(camera, wheelZoom(event)))}
      onKeyDown={({ key }) => {
        const [arrow, factor] = [ARROWS[key], ZOOM_KEYS[key]];
        if (arrow) move((camera) => orbit(camera, -KEY_TURN * arrow[0], -KEY_TURN * arrow[1]));
        if (factor) move((camera) => zoom(camera, factor));
        if (key === 'Home') editGroup('brdfView', { eye: BRDF_VIEW.eye.default });
      }}
    >
      <Suspense fallback={<p className="viewport-message" />}>
        {plot && <LobeCanvas plot={plot} onFault={setFault} />}
      </Suspense>
      {message && <p className="viewport-message">{message}</p>}
    </div>
  );
}
