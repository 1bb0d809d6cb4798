import { useContext, useEffect } from 'react';
import type { PlotMode } from '../../core/session/pencil';
import { watchReference } from '../store/reference';
import { type ExtraRun, useStore } from '../store/state';
import { WidgetContext } from './widget-context';

/** Keeps the Monte Carlo reference running while this widget is visible and wants it. */
export function useReference(isWanted: boolean, mode?: PlotMode): void {
  const { visible } = useContext(WidgetContext);
  // Tracing takes every core, so it waits for a point cloud that is being made.
  const runs = useStore(({ loading }) => visible && isWanted && !loading);
  useEffect(() => (runs ? watchReference(mode) : undefined), [runs, mode]);
}

/** The progress of the run for one mode of the pencil plot, and any error. */
export function useReferenceRun(mode: PlotMode): ExtraRun {
  const [status, error] = [useStore((state) => state.reference), useStore((state) => state.referenceError)];
  const extra = useStore((state) => (mode === 'profile' ? undefined : state[`${mode}Run`]));
  return mode === 'profile' ? { status, error } : (extra ?? {});
}
