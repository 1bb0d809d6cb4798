import {
  DockviewReact,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelProps,
  themeDark,
} from 'dockview-react';
import { ExternalLink, PanelLeft, PictureInPicture2 } from 'lucide-react';
import { type FunctionComponent, type ReactElement, useEffect, useMemo, useSyncExternalStore } from 'react';
import { VIEWS_WITH_WIDGETS } from '../../core/views';
import { IconButton } from '../controls/IconButton';
import { attempt, notify } from '../store/notices';
import { BrdfWidget } from '../widgets/brdf/BrdfWidget';
import { CloudWidget } from '../widgets/cloud/CloudWidget';
import { CompareWidget } from '../widgets/compare/CompareWidget';
import { EditorWidget } from '../widgets/editor/EditorWidget';
import { ErrorMapWidget } from '../widgets/error-map/ErrorMapWidget';
import { LookWidget } from '../widgets/parameters/LookWidget';
import { ParametersWidget } from '../widgets/parameters/ParametersWidget';
import { PencilWidget } from '../widgets/pencil/PencilWidget';
import { ViewWidget } from '../widgets/picture/ViewWidget';
import { SceneWidget } from '../widgets/scene/SceneWidget';
import { WidgetContext } from '../widgets/widget-context';
import { ErrorBoundary } from './ErrorBoundary';
import { dockWidget } from './layout';
import { Notices } from './Notices';
import type { WidgetId, WidgetParams } from './widgets';
import { WidgetTab } from './WidgetTab';
import { attachToWindow } from './window-events';
import { startWorkspaces } from './workspaces';

/** In CSS pixels. */
const SHORT_HEIGHT = 460;

type DockEvent = (listener: () => void) => { dispose(): void };

function useDockValue<T>(event: DockEvent, read: () => T): T {
  return useSyncExternalStore((onChange) => {
    const subscription = event(onChange);
    return () => subscription.dispose();
  }, read);
}

function docked(Widget: FunctionComponent): FunctionComponent<IDockviewPanelProps<WidgetParams>> {
  return function DockedWidget({ api, params: { showsSettings = true } }) {
    const visible = useDockValue(api.onDidVisibilityChange, () => api.isVisible);
    const owner = useDockValue(api.onDidLocationChange, () => api.getWindow());
    const isActive = useDockValue(api.onDidActiveChange, () => api.isActive);
    const isShort = useDockValue(api.onDidDimensionsChange, () => api.height < SHORT_HEIGHT);
    useEffect(() => attachToWindow(owner), [owner]);
    const state = useMemo(() => {
      const setShowsSettings = (shows: boolean): void => api.updateParameters({ showsSettings: shows });
      return { visible, isActive, isShort, owner, showsSettings, setShowsSettings };
    }, [api, visible, isActive, isShort, owner, showsSettings]);
    return (
      <WidgetContext value={state}>
        <ErrorBoundary>
          <Widget />
        </ErrorBoundary>
        {visible && owner !== window && <Notices />}
      </WidgetContext>
    );
  };
}

/** The component of each widget. A view gets the generic `ViewWidget`, unless a later entry overrides it. */
const COMPONENTS: Partial<Record<WidgetId, FunctionComponent<IDockviewPanelProps<WidgetParams>>>> = {
  ...Object.fromEntries(VIEWS_WITH_WIDGETS.map((view) => [view, docked(() => <ViewWidget view={view} />)])),
  parameters: docked(ParametersWidget),
  look: docked(LookWidget),
  cloud: docked(CloudWidget),
  pencil: docked(PencilWidget),
  scene: docked(SceneWidget),
  compare: docked(CompareWidget),
  errorMap: docked(ErrorMapWidget),
  brdf: docked(BrdfWidget),
  editor: docked(EditorWidget),
};

function GroupActions({
  api,
  containerApi,
  activePanel,
  group,
}: IDockviewHeaderActionsProps): ReactElement | null {
  const place = useDockValue(api.onDidLocationChange, () => api.location.type);
  if (!activePanel) return null;
  const title = activePanel.title ?? '';
  const size = { width: Math.min(group.width, 760), height: Math.min(group.height, 620) };

  async function popOut(): Promise<void> {
    if (!activePanel || (await containerApi.addPopoutGroup(activePanel))) return;
    notify('popout', 'error', ['The browser blocked the new window. Allow pop-ups for this address.']);
  }

  return (
    <div className="group-actions">
      {place === 'grid' ? (
        <IconButton
          icon={PictureInPicture2}
          label={`Float ${title}`}
          onClick={() => containerApi.addFloatingGroup(activePanel, { x: 80, y: 60, ...size })}
        />
      ) : (
        <IconButton icon={PanelLeft} label={`Dock ${title}`} onClick={() => dockWidget(activePanel)} />
      )}
      {place !== 'popout' && (
        <IconButton icon={ExternalLink} label={`Pop out ${title}`} onClick={() => attempt(popOut())} />
      )}
    </div>
  );
}

function EmptyDock(): ReactElement {
  return <p className="empty-dock">No widget is docked here. The View menu brings them back.</p>;
}

/** Dockview records the order of floating groups in `aria-level`, which is not valid on their role. */
function removeAriaLevels(dock: HTMLElement): () => void {
  const remove = (): void => {
    for (const group of dock.querySelectorAll('.dv-resize-container')) group.removeAttribute('aria-level');
  };
  const observer = new MutationObserver(remove);
  observer.observe(dock, { subtree: true, attributeFilter: ['aria-level'] });
  remove();
  return () => observer.disconnect();
}

export function Dock(): ReactElement {
  return (
    <main className="dock" ref={removeAriaLevels}>
      <DockviewReact
        theme={themeDark}
        components={COMPONENTS}
        defaultTabComponent={WidgetTab}
        rightHeaderActionsComponent={GroupActions}
        watermarkComponent={EmptyDock}
        popoutUrl="popout.html"
        floatingGroupBounds="boundedWithinViewport"
        onReady={({ api }) => startWorkspaces(api)}
      />
    </main>
  );
}
