import { Focus, House } from 'lucide-react';
import {
  type DOMAttributes,
  type KeyboardEvent,
  lazy,
  type ReactElement,
  type ReactNode,
  type RefObject,
  Suspense,
  useContext,
  useState,
} from 'react';
import type { RenderJob } from '../../../core/job/job';
import { usesEnvironment } from '../../../core/session/lighting';
import { IconButton } from '../../controls/IconButton';
import { takesLetters } from '../../controls/typing';
import { resetCamera } from '../../store/session';
import { useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { useSize, WidgetContext } from '../widget-context';
import { SettingsButton } from '../SettingsButton';
import { LightBall } from './LightBall';
import { navigationHandlers } from './navigation';
import { ScaleBar } from './ScaleBar';
import { type Tool, TOOLS } from './tools';
import { useFraming } from './use-framing';
import type { LiveStatus } from './use-live-view';

const AxisWidget = lazy(() => import('./AxisWidget'));
/** In a picture of fewer CSS pixels than this in height, the axis widget would cover other overlays. */
const AXIS_WIDGET_ROOM = 170;

interface Props {
  name: string;
  viewport: RefObject<HTMLDivElement | null>;
  status: LiveStatus;
  /** What the picture shows, for framing it. */
  job?: RenderJob;
  /** The message shown in place of the picture, when there is none. */
  emptyMessage?: string;
  initialTool: Tool;
  tools?: Tool[];
  onTool?: (tool: Tool) => void;
  apply?: (tool: Tool, x: number, y: number) => void;
  toolbar?: ReactNode;
  overlay?: ReactNode;
  /** The content between the picture and the status bar. */
  footer?: ReactNode;
  settings: ReactNode;
  statusBar: ReactNode;
  /** More event handlers for the viewport. They must not be for events that the tools handle. */
  handlers?: DOMAttributes<HTMLElement>;
}

/** What all widgets with a picture share: the tools, the viewport and the places for their own controls. */
export function PictureFrame({
  name,
  viewport,
  status,
  job,
  emptyMessage,
  initialTool,
  tools = ['orbit', 'pan', 'light'],
  onTool,
  apply,
  toolbar,
  overlay,
  footer,
  settings,
  statusBar,
  handlers,
}: Props): ReactElement {
  const [tool, setTool] = useState(initialTool);
  const { showsSettings } = useContext(WidgetContext);
  const hasDirectionalLight = useSession((session) => !usesEnvironment(session.lighting));
  const message = emptyMessage ?? status.error;
  const size = useSize(viewport);
  const frame = useFraming(viewport, job);
  // The axis widget's libraries are loaded once the first picture is under way, so that they never delay it.
  const [hasStarted, setHasStarted] = useState(false);
  if (!hasStarted && status.seconds !== undefined) setHasStarted(true);
  const offered = TOOLS.filter((each) => tools.includes(each.tool));

  function choose(chosen: Tool): void {
    setTool(chosen);
    onTool?.(chosen);
  }

  /** A tool's key works anywhere in the widget, and hands the arrow keys to the picture. */
  function chooseByKey(event: KeyboardEvent): void {
    const chosen = offered.find(({ key }) => key === event.key.toLowerCase());
    const isTaken = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
    if (!chosen || isTaken || takesLetters(event.target)) return;
    choose(chosen.tool);
    viewport.current?.focus();
  }

  return (
    <div className="widget" onKeyDown={chooseByKey}>
      <div className="toolbar">
        {offered.map((each) => (
          <IconButton
            key={each.tool}
            icon={each.icon}
            label={`${each.label} (${each.hint})`}
            pressed={tool === each.tool}
            onClick={() => choose(each.tool)}
          />
        ))}
        <IconButton icon={House} label="Reset the camera (Home)" onClick={resetCamera} />
        <IconButton icon={Focus} label="Frame the selection (F)" onClick={frame} />
        {toolbar}
        <span className="spacer" />
        <ExportButton view={() => status.still && { name: `${name} picture`, ...status.still }} />
        <SettingsButton label={`${name} settings`} />
      </div>
      <div className="widget-body">
        <div
          ref={viewport}
          className="viewport"
          role="application"
          aria-label={`${name} picture. Arrow keys use the chosen tool; with Alt they orbit, with Shift they pan, and with Ctrl they move the light. Plus and minus zoom, F frames, and X, Y and Z look along an axis.`}
          aria-busy={status.working}
          data-tool={tool}
          tabIndex={0}
          {...navigationHandlers(tool, apply)}
          {...handlers}
        >
          {message ? (
            <p className="viewport-message">{message}</p>
          ) : (
            <>
              {overlay}
              {status.warnings.length > 0 && <p className="viewport-warning">{status.warnings.join('\n')}</p>}
              {hasDirectionalLight && tools.includes('light') && <LightBall />}
              {size && <ScaleBar height={size.height} />}
              <Suspense>{hasStarted && size && size.height >= AXIS_WIDGET_ROOM && <AxisWidget />}</Suspense>
            </>
          )}
        </div>
        {showsSettings && <div className="panel side-panel">{settings}</div>}
      </div>
      {footer}
      <div className="status-bar">{statusBar}</div>
    </div>
  );
}
