import { type ReactElement, type Ref, useImperativeHandle, useMemo, useRef } from 'react';
import { useShallow } from 'zustand/shallow';
import { BRDF_VIEW, type BrdfView } from '../../../core/session/brdf-view';
import { type Camera, orbit, zoom } from '../../../core/session/camera';
import type { Tone } from '../../../core/session/lighting';
import type { ModelEntry } from '../../../core/session/session';
import { followDrag } from '../../controls/drag';
import { ARROWS, wheelZoom, ZOOM_KEYS } from '../../controls/navigation-keys';
import { lobeCamera, type LobeJob, LobePipeline } from '../../pipelines/brdf/lobe-pipeline';
import type { ViewKind } from '../../pipelines/live-view';
import { showPicture } from '../../pipelines/tone';
import { brdfInstanceOf, editGroup } from '../../store/session';
import { type Exportable, getState, useStore } from '../../store/state';
import { useLiveView } from '../picture/use-live-view';
import { useSize } from '../widget-context';

const PLAIN: Tone = { exposure: 0, gamma: 2.2 };
/** The rotation in radians for each pixel of a drag, and for each key press. */
const [DRAG_TURN, KEY_TURN] = [0.008, 0.1];

const LOBE: ViewKind<LobeJob, Tone> = {
  create: (gpu) => new LobePipeline(gpu),
  quick: (job) => job,
  maxHeight: () => Infinity,
  present: (gpu, shown, tone) => showPicture(gpu, shown, tone, null),
};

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
  const color = entry?.color;
  const job = useMemo(
    () => (size && instance && color ? { ...size, instance, color, view } : undefined),
    [size, instance, color, view],
  );
  const status = useLiveView(viewport, LOBE, job, PLAIN);
  useImperativeHandle(exportable, () => () => status.still && { name: 'BRDF lobe', ...status.still });
  const message = instance ? status.error : 'Select a BRDF, or drop a .brdf file here.';
  return (
    <div
      ref={viewport}
      className="viewport"
      role="application"
      aria-label="The BRDF's lobe. Arrow keys turn it, plus and minus zoom, and Home resets the view."
      aria-busy={status.working}
      tabIndex={0}
      onPointerDown={(event) =>
        followDrag(event, (x, y) => move((camera) => orbit(camera, -DRAG_TURN * x, -DRAG_TURN * y)))
      }
      onWheel={(event) => move((camera) => zoom(camera, wheelZoom(event)))}
      onKeyDown={({ key }) => {
        const [arrow, factor] = [ARROWS[key], ZOOM_KEYS[key]];
        if (arrow) move((camera) => orbit(camera, -KEY_TURN * arrow[0], -KEY_TURN * arrow[1]));
        if (factor) move((camera) => zoom(camera, factor));
        if (key === 'Home') editGroup('brdfView', { eye: BRDF_VIEW.eye.default });
      }}
    >
      {message && <p className="viewport-message">{message}</p>}
    </div>
  );
}
