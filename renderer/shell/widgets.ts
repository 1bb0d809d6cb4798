import { type View, VIEWS } from '../../core/views';

/** The titles of the widgets that show no single view. */
const TITLES = {
  pencil: 'Pencil Plot',
  compare: 'Compare',
  errorMap: 'Error Map',
  brdf: 'BRDF',
  editor: 'Editor',
  parameters: 'Parameters',
  look: 'Look',
};

export type WidgetId = View | keyof typeof TITLES;

/** What a layout stores for each widget. */
export interface WidgetParams {
  showsSettings?: boolean;
}

/** In CSS pixels. */
export const CONTROLS_WIDTH = 320;
const MIN_CONTROLS_WIDTH = 280;

export function isView(id: string): id is View {
  return id in VIEWS;
}

/** Whether a widget is a narrow column of controls. */
export function isControls(id: string): boolean {
  return id === 'parameters' || id === 'look';
}

/** The widget that shows a view. */
export function widgetOf(id: WidgetId): WidgetId {
  return isView(id) && !VIEWS[id].hasWidget ? 'compare' : id;
}

/** The options from which Dockview makes a widget's panel. */
export function panelOf(id: WidgetId): { id: WidgetId; title: string; minimumWidth?: number } {
  const title = isView(id) ? VIEWS[id].label : TITLES[id];
  return { id, title, ...(isControls(id) && { minimumWidth: MIN_CONTROLS_WIDTH }) };
}
