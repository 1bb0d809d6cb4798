import { House, Move, Move3d, Orbit, SlidersHorizontal, Sun } from 'lucide-react';
import {
  type DOMAttributes,
  type ReactElement,
  type ReactNode,
  type RefObject,
  useContext,
  useState,
} from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { IconButton } from '../../controls/IconButton';
import { resetCamera } from '../../store/session';
import { useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { WidgetContext } from '../widget-context';
import { LightBall } from './LightBall';
import { navigationHandlers, type Tool } from './navigation';
import type { LiveStatus } from './use-live-view';

const TOOLS = [
  { tool: 'orbit', icon: Orbit, label: 'Orbit', otherwise: 'Alt-drag' },
  { tool: 'pan', icon: Move, label: 'Pan', otherwise: 'Shift-drag or middle button' },
  { tool: 'light', icon: Sun, label: 'Move the light', otherwise: 'Ctrl-drag or right button' },
  { tool: 'move', icon: Move3d, label: 'Move the selection', otherwise: 'a click selects' },
] as const;

interface Props {
  name: string;
  viewport: RefObject<HTMLDivElement | null>;
  status: LiveStatus;
  /** The message shown in place of the picture, when there is none. */
  emptyMessage?: string;
  initialTool: Tool;
  tools?: Tool[];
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
  emptyMessage,
  initialTool,
  tools = ['orbit', 'pan', 'light'],
  apply,
  toolbar,
  overlay,
  footer,
  settings,
  statusBar,
  handlers,
}: Props): ReactElement {
  const [tool, setTool] = useState(initialTool);
  const { showsSettings, setShowsSettings } = useContext(WidgetContext);
  const hasDirectionalLight = useSession((session) => !usesEnvironment(session.lighting));
  const message = emptyMessage ?? status.error;
  return (
    <div className="widget">
      <div className="toolbar">
        {TOOLS.filter((each) => tools.includes(each.tool)).map((each) => (
          <IconButton
            key={each.tool}
            icon={each.icon}
            label={`${each.label} (${each.otherwise})`}
            pressed={tool === each.tool}
            onClick={() => setTool(each.tool)}
          />
        ))}
        <IconButton icon={House} label="Reset the camera (Home)" onClick={resetCamera} />
        {toolbar}
        <span className="spacer" />
        <ExportButton view={() => status.still && { name: `${name} picture`, ...status.still }} />
        <IconButton
          icon={SlidersHorizontal}
          label={`${name} settings`}
          pressed={showsSettings}
          onClick={() => setShowsSettings(!showsSettings)}
        />
      </div>
      <div className="widget-body">
        <div
          ref={viewport}
          className="viewport"
          role="application"
          aria-label={`${name} picture. Arrow keys use the chosen tool; with Alt they orbit, with Shift they pan, and with Ctrl they move the light. Plus and minus zoom.`}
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
