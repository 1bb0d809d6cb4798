import type { ReactElement } from 'react';
import type { PencilInput } from '../../../core/plot/pencil-plot';
import { transmits } from '../../../core/transport/medium';
import type { Side } from '../../../core/transport/tally';
import type { Size } from '../../pipelines/pipeline';
import { referenceMedium } from '../../store/reference';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';

/** What one mode of the pencil plot gives the widget around it. */
export interface PencilView {
  content: ReactElement;
  /** How to move the view, for the status bar. */
  hint: string;
  resetView: () => void;
  /** The figure to export, once there is one. */
  figure?: {
    /** The name of its files, without an extension. */
    fileName: string;
    /** The default size of its picture. */
    size: Size;
    csv: () => string;
    svg: () => string;
  };
}

type Ranges = PencilInput['view'];

export const PLOT_HINT = 'Drag to pan, scroll to zoom, double-click to reset';

/** The default size of the picture of a plot, alone or above that of its errors. */
export function plotSize(hasErrors: boolean): Size {
  return { width: 1812, height: hasErrors ? 1336 : 904 };
}

export function useSide(): Side {
  return useSession((session) => (transmits(referenceMedium(session)) ? session.plot.side : 'reflectance'));
}

/** The user's zoom, which applies only to the `axes` under which it was chosen. Moving by `undefined` resets it. */
export function useZoom(
  key: 'zoom' | 'angleZoom',
  axes: string,
): [Ranges | undefined, (change: Ranges | undefined) => void] {
  const view = useSession(({ plot }) => (plot[key]?.axes === axes ? plot[key] : undefined));
  return [view, (change) => editGroup('plot', { [key]: change && { ...view, ...change, axes } })];
}
