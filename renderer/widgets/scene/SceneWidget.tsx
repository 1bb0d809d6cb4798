import { type MouseEvent, type ReactElement, useContext, useEffect, useRef, useState } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { shownEntry } from '../../../core/session/session';
import { WORLD_QUANTITIES } from '../../../core/world/quantities';
import { Checkbox, Segmented } from '../../controls/choices';
import { RgbSliders } from '../../controls/RgbSliders';
import { Section } from '../../controls/Section';
import { openExample } from '../../store/document';
import { attempt } from '../../store/notices';
import { editGroup } from '../../store/session';
import { setState, useSession, useStore } from '../../store/state';
import { select } from '../../store/world';
import { CameraSection } from '../picture/CameraSection';
import { LightFields } from '../picture/LightSection';
import { placeOf } from '../picture/navigation';
import { PictureFrame } from '../picture/PictureFrame';
import { LightRadius, TracingSection } from '../picture/TracingSection';
import { useLiveView } from '../picture/use-live-view';
import { useScene } from '../picture/use-scene';
import { ONE_PICTURE } from '../picture/view-kinds';
import { useSize, WidgetContext } from '../widget-context';
import { Inspector } from './Inspector';
import { Outliner } from './Outliner';
import { applySceneTool } from './scene-tools';
import { SceneStatus } from './SceneStatus';
import { SelectionBox } from './SelectionBox';
import { Timeline } from './Timeline';
import { CAMERA_MODES, type CameraMode, useCameraMode } from './use-camera-mode';

/** A press that moves further than this many pixels is a drag. */
const CLICK_SLOP = 4;

function Examples(): ReactElement {
  const examples = useStore((state) => state.examples);
  return (
    <select
      className="menu-select"
      aria-label="Examples"
      value=""
      onChange={({ target }) => attempt(openExample(examples[Number(target.value)]))}
    >
      <option value="" hidden>
        Examples…
      </option>
      {examples.map(({ name }, k) => (
        <option key={name} value={k}>
          {name[0].toUpperCase() + name.slice(1).replaceAll('-', ' ')}
        </option>
      ))}
    </select>
  );
}

function SceneLight(): ReactElement {
  const { sharesLight, background } = useSession((session) => session.world);
  const inEnvironment = useSession(({ lighting }) => usesEnvironment(lighting));
  return (
    <Section title="Light">
      <Checkbox
        label="Use the explorer's light"
        help="The directional light or the environment of the other pictures"
        value={sharesLight}
        onChange={(value) => editGroup('world', { sharesLight: value })}
      />
      {sharesLight && <LightFields hasCloud={false} hasSurface={false} />}
      {sharesLight && !inEnvironment && <LightRadius />}
      {!(sharesLight && inEnvironment) && (
        <RgbSliders
          quantity={WORLD_QUANTITIES.background}
          value={background}
          onChange={(value) => editGroup('world', { background: value })}
        />
      )}
    </Section>
  );
}

export function SceneWidget(): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const { scene, absence } = useScene('scene', useSession(shownEntry), useSize(viewport, 'device'));
  const status = useLiveView(
    viewport,
    ONE_PICTURE,
    scene,
    useSession((session) => session.tone),
  );
  const sharesLight = useSession(({ world }) => world.sharesLight);
  const [mode, setMode] = useState<CameraMode>('orbit');
  const { visible } = useContext(WidgetContext);
  useEffect(() => {
    setState({ isSceneVisible: visible });
    return () => setState({ isSceneVisible: false });
  }, [visible]);

  const pressed = useRef([0, 0]);
  function pick(event: MouseEvent<HTMLElement>): void {
    const isClick =
      Math.hypot(event.clientX - pressed.current[0], event.clientY - pressed.current[1]) < CLICK_SLOP;
    if (isClick && status.pick) attempt(status.pick(placeOf(event)).then(select));
  }

  return (
    <PictureFrame
      name="Scene"
      {...{ viewport, status, absence }}
      firstTool="orbit"
      tools={sharesLight ? ['orbit', 'pan', 'light', 'move'] : ['orbit', 'pan', 'move']}
      apply={(tool, x, y) => applySceneTool(mode, tool, x, y)}
      handlers={{
        ...useCameraMode(mode),
        onClick: pick,
        onPointerDownCapture: ({ clientX, clientY }) => (pressed.current = [clientX, clientY]),
      }}
      toolbar={
        <>
          <Segmented
            label="Camera"
            help="Fly with W, A, S and D, sink and rise with Q and E, and slow down with Shift. Dragging looks around."
            options={CAMERA_MODES}
            value={mode}
            onChange={(value) => {
              setMode(value);
              viewport.current?.focus();
            }}
          />
          <Examples />
        </>
      }
      overlay={
        <>
          {scene?.view === 'scene' && <SelectionBox scene={scene} />}
          {status.denoising !== undefined && (
            <span
              className="denoised-label"
              title="A filter hides the noise. It fades as samples add up, and no measurement uses it."
            >
              Denoised{status.denoising < 1 && ` ${Math.ceil(100 * status.denoising)}%`}
            </span>
          )}
        </>
      }
      footer={<Timeline />}
      settings={
        <>
          <Outliner />
          <Inspector />
          <TracingSection />
          <SceneLight />
          <CameraSection />
        </>
      }
      statusBar={<SceneStatus status={status} />}
    />
  );
}
