import { House, Move, Orbit, SlidersHorizontal, Sun } from 'lucide-react';
import { type ReactElement, useMemo, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import type { CloudScene } from '../../../core/bridge';
import { shownEntry } from '../../../core/session/session';
import { Segmented } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { CloudPipeline } from '../../pipelines/cloud/cloud-pipeline';
import type { ViewKind } from '../../pipelines/live-view';
import { boundEntry } from '../../store/bindings';
import { editGroup, resetCamera } from '../../store/session';
import { type State, useSession, useStore } from '../../store/state';
import { useLiveView } from '../use-live-view';
import { useReference } from '../use-reference';
import { useSize } from '../widget-context';
import { CloudSettings } from './CloudSettings';
import { CloudStatus } from './CloudStatus';
import { LightBall } from './LightBall';
import { navigationHandlers, type Tool } from './navigation';

const CLOUD_VIEW: ViewKind<CloudScene> = {
  create: (gpu) => new CloudPipeline(gpu),
  quick: (scene) => ({ ...scene, cloud: { ...scene.cloud, samples: 1 } }),
};

const TOOLS = [
  { tool: 'orbit', icon: Orbit, label: 'Orbit (drag)' },
  { tool: 'pan', icon: Move, label: 'Pan (Shift-drag or middle button)' },
  { tool: 'light', icon: Sun, label: 'Move the light (Ctrl-drag or right button)' },
] as const;

/** Why there is no picture, if there is none. */
function absence(state: State): string | undefined {
  const { session, library, geometry, loading, referenceError } = state;
  const entry = shownEntry(session);
  if (!geometry) return loading ? `${loading.stage}…` : 'Drop an OBJ file here.';
  if (!entry) return 'Enable a model, or drop a .bssrdf file here.';
  if (boundEntry(state, entry)) return undefined;
  return entry.kind === 'reference'
    ? (referenceError ?? 'Tracing photons…')
    : (library[entry.path]?.error ?? `Loading ${entry.name}…`);
}

export function CloudWidget(): ReactElement {
  const [tool, setTool] = useState<Tool>('orbit');
  const [showsSettings, setShowsSettings] = useState(true);
  const viewport = useRef<HTMLDivElement>(null);
  const size = useSize(viewport, 'device');
  const geometry = useStore((state) => state.geometry);
  const bound = useStore(useShallow((state) => boundEntry(state, shownEntry(state.session))));
  const options = useSession(
    useShallow(({ scale, light, cloud, camera }) => ({ scale, light, cloud, camera })),
  );
  const tone = useSession((session) => session.tone);
  const scene = useMemo(
    () => geometry && bound && size && { geometry, bound, ...options, ...size },
    [geometry, bound, options, size],
  );
  const status = useLiveView(viewport, CLOUD_VIEW, scene, tone);
  useReference(useSession((session) => shownEntry(session)?.kind === 'reference'));
  const message = useStore(absence) ?? status.error;

  return (
    <div className="widget">
      <div className="toolbar">
        {TOOLS.map((each) => (
          <IconButton
            key={each.tool}
            icon={each.icon}
            label={each.label}
            pressed={tool === each.tool}
            onClick={() => setTool(each.tool)}
          />
        ))}
        <IconButton icon={House} label="Reset the camera (Home)" onClick={resetCamera} />
        <Segmented
          label="Display"
          options={{ radiance: 'Radiance', irradiance: 'Irradiance samples' }}
          value={options.cloud.display}
          onChange={(display) => editGroup('cloud', { display })}
        />
        <span className="spacer" />
        <IconButton
          icon={SlidersHorizontal}
          label="Point-cloud settings"
          pressed={showsSettings}
          onClick={() => setShowsSettings(!showsSettings)}
        />
      </div>
      <div className="widget-body">
        <div
          ref={viewport}
          className="viewport"
          role="application"
          aria-label="Point-cloud picture. Arrow keys orbit, with Shift they pan, with Ctrl they move the light; plus and minus zoom."
          aria-busy={status.working}
          data-tool={tool}
          tabIndex={0}
          {...navigationHandlers(tool)}
        >
          {message && <p className="viewport-message">{message}</p>}
          {!message && status.warnings.length > 0 && (
            <p className="viewport-warning">{status.warnings.join('\n')}</p>
          )}
          {!message && options.cloud.lighting === 'directional' && <LightBall />}
        </div>
        {showsSettings && <CloudSettings />}
      </div>
      <CloudStatus status={status} />
    </div>
  );
}
