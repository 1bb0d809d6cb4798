/** The layouts that the bundled workspaces start with. */
import { Orientation, type SerializedDockview } from 'dockview-react';
import type { BundledWorkspace } from '../../core/workspaces';
import type { Size } from '../pipelines/pipeline';
import { CONTROLS_WIDTH, panelOf, type WidgetId } from './widgets';

interface Column {
  /** Its share of the width that the columns of controls leave. A column of controls has none. */
  share?: number;
  /** From top to bottom. The first tab of each group is in front. */
  groups: WidgetId[][];
}

interface Plan {
  columns: Column[];
  /** The widget that is active, and so is exported and rendered first. */
  main: WidgetId;
}

const PARAMETERS: Column = { groups: [['parameters']] };

const PLANS: Record<BundledWorkspace, Plan> = {
  Explore: {
    main: 'cloud',
    columns: [
      PARAMETERS,
      { share: 0.56, groups: [['cloud']] },
      { share: 0.44, groups: [['pencil'], ['compare']] },
    ],
  },
  Compare: {
    main: 'compare',
    columns: [PARAMETERS, { share: 1, groups: [['compare', 'sphere-model', 'sphere-reference']] }],
  },
  Write: {
    main: 'editor',
    columns: [
      { share: 0.62, groups: [['editor']] },
      {
        share: 0.38,
        groups: [
          ['pencil', 'brdf'],
          ['errorMap', 'parameters'],
        ],
      },
    ],
  },
  Look: { main: 'cloud', columns: [{ groups: [['look', 'parameters']] }, { share: 1, groups: [['cloud']] }] },
  Scene: { main: 'scene', columns: [PARAMETERS, { share: 1, groups: [['scene']] }] },
};

/** A narrower widget starts with its settings closed, so that its picture or plot gets the room. The scene's hold its outliner. */
const WIDTH_FOR_SETTINGS = 900;

export function initialLayout(name: BundledWorkspace, { width, height }: Size): SerializedDockview {
  const { columns, main } = PLANS[name];
  const free = width - CONTROLS_WIDTH * columns.filter(({ share }) => !share).length;
  const widthOf = ({ share }: Column): number =>
    share ? Math.max(Math.round(share * free), 1) : CONTROLS_WIDTH;
  const branches = columns.map((column) => ({
    type: 'branch' as const,
    size: widthOf(column),
    data: column.groups.map((views) => ({
      type: 'leaf' as const,
      size: Math.round(height / column.groups.length),
      data: { id: `${views[0]} group`, views, activeView: views[0] },
    })),
  }));
  const panels = columns.flatMap((column) =>
    column.groups.flat().map((id) => ({
      ...panelOf(id),
      contentComponent: id,
      params: { showsSettings: id === 'scene' || widthOf(column) >= WIDTH_FOR_SETTINGS },
    })),
  );
  return {
    grid: { root: { type: 'branch', data: branches }, width, height, orientation: Orientation.HORIZONTAL },
    panels: Object.fromEntries(panels.map((panel) => [panel.id, panel])),
    activeGroup: `${main} group`,
  };
}
