import { type MouseEvent, type ReactElement, useContext, useEffect, useRef, useState } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { CLICK_SLOP } from '../../controls/drag';
import { Section } from '../../controls/Section';
import { attempt } from '../../store/notices';
import { select } from '../../store/scene';
import { setState, useSession } from '../../store/state';
import { CameraSection } from '../picture/CameraSection';
import { LightFields } from '../picture/LightSection';
import { placeOf } from '../picture/navigation';
import { PictureFrame } from '../picture/PictureFrame';
import type { Tool } from '../picture/tools';
import { useView } from '../picture/use-view';
import { ViewSections } from '../picture/ViewSections';
import { SettingButtons, SettingField } from '../SettingField';
import { useSize, WidgetContext } from '../widget-context';
import { GizmoSection, SnapButton } from './GizmoOptions';
import { Handles } from './handles/Handles';
import { Inspector } from './Inspector';
import { Outliner } from './Outliner';
import { applySceneTool, handleSelectionKey } from './scene-tools';
import { SceneStatus } from './SceneStatus';
import { Timeline } from './Timeline';
import { useCameraMode } from './use-camera-mode';

const INITIAL_TOOL = 'move';

function SceneLightSection(): ReactElement {
  const sharesLight = useSession(({ world }) => world.sharesLight);
  const inEnvironment = useSession(({ lighting }) => usesEnvironment(lighting));
  return (
    <Section title="Light">
      <SettingField of="world.sharesLight" />
      {sharesLight && <LightFields views={['scene']} />}
      {sharesLight && <SettingField of="world.sharedLightAngle" />}
      {!(sharesLight && inEnvironment) && <SettingField of="world.background" />}
    </Section>
  );
}

export function SceneWidget(): ReactElement {
  const picture = useView({ view: 'scene' });
  const { job, viewport, status } = picture;
  const size = useSize(viewport);
  const [tool, setTool] = useState<Tool>(INITIAL_TOOL);
  const sharesLight = useSession(({ world }) => world.sharesLight);
  const mode = useSession(({ cameraMode }) => cameraMode);
  const cameraKeys = useCameraMode(mode);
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
      {...picture}
      initialTool={INITIAL_TOOL}
      tools={['orbit', 'pan', ...(sharesLight ? (['light'] as const) : []), 'move', 'rotate', 'scale']}
      onTool={setTool}
      apply={(dragged, x, y) => applySceneTool(mode, dragged, x, y)}
      handlers={{
        ...cameraKeys,
        onKeyDownCapture(event) {
          cameraKeys.onKeyDownCapture?.(event);
          handleSelectionKey(event, tool);
        },
        onClick: pick,
        onPointerDownCapture: ({ clientX, clientY }) => (pressed.current = [clientX, clientY]),
      }}
      toolbar={
        <>
          <SnapButton />
          <SettingButtons of="cameraMode" onChosen={() => viewport.current?.focus()} />
        </>
      }
      overlay={
        <>
          {job && size && <Handles {...{ job, size, tool }} />}
          {status.denoising !== undefined && (
            <span
              className="denoised-label"
              data-help="The SVGF denoiser hides the noise. It fades as samples add up, and no measurement uses it."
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
          <GizmoSection />
          <ViewSections views={['scene']} />
          <SceneLightSection />
          <CameraSection />
        </>
      }
      statusBar={<SceneStatus status={status} />}
    />
  );
}
