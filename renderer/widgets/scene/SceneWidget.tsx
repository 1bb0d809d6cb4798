import { type MouseEvent, type ReactElement, useContext, useEffect, useRef } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { Section } from '../../controls/Section';
import { attempt } from '../../store/notices';
import { select } from '../../store/scene';
import { setState, useSession } from '../../store/state';
import { CameraSection } from '../picture/CameraSection';
import { LightFields } from '../picture/LightSection';
import { placeOf } from '../picture/navigation';
import { PictureFrame } from '../picture/PictureFrame';
import { useView } from '../picture/use-view';
import { ViewSections } from '../picture/ViewSections';
import { SettingButtons, SettingField } from '../SettingField';
import { WidgetContext } from '../widget-context';
import { Inspector } from './Inspector';
import { Outliner } from './Outliner';
import { applySceneTool } from './scene-tools';
import { SceneStatus } from './SceneStatus';
import { SelectionBox } from './SelectionBox';
import { Timeline } from './Timeline';
import { useCameraMode } from './use-camera-mode';

/** A press that moves further than this many pixels is a drag. */
const CLICK_SLOP = 4;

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
  const { job, ...picture } = useView({ view: 'scene' });
  const { viewport, status } = picture;
  const sharesLight = useSession(({ world }) => world.sharesLight);
  const mode = useSession(({ cameraMode }) => cameraMode);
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
      initialTool="orbit"
      tools={sharesLight ? ['orbit', 'pan', 'light', 'move'] : ['orbit', 'pan', 'move']}
      apply={(tool, x, y) => applySceneTool(mode, tool, x, y)}
      handlers={{
        ...useCameraMode(mode),
        onClick: pick,
        onPointerDownCapture: ({ clientX, clientY }) => (pressed.current = [clientX, clientY]),
      }}
      toolbar={<SettingButtons of="cameraMode" onChosen={() => viewport.current?.focus()} />}
      overlay={
        <>
          {job && <SelectionBox job={job} />}
          {status.denoising !== undefined && (
            <span
              className="denoised-label"
              title="The SVGF denoiser hides the noise. It fades as samples add up, and no measurement uses it."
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
          <ViewSections views={['scene']} />
          <SceneLightSection />
          <CameraSection />
        </>
      }
      statusBar={<SceneStatus status={status} />}
    />
  );
}
