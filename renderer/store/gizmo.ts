/** The gizmo's options. They decide no picture, so they are in neither the session nor the undo history. */
import { create } from 'zustand';
import { ANGLE, type Quantity } from '../../core/session/quantities';

// prettier-ignore
export const STEPS = {
  move: { label: 'Move step', unit: '', limits: [1e-5, 1e3], slider: [0.001, 1], logarithmic: true, help: 'The grid that positions snap to, and the step of an arrow key, in scene units' },
  rotate: { ...ANGLE, label: 'Rotate step', limits: [0.001, 180], slider: [1, 90], step: 1, help: 'The angle that a rotation snaps to, and the step of an arrow key' },
  scale: { label: 'Scale step', unit: '%', limits: [0.001, 1000], slider: [1, 100], step: 1, help: 'The change of size that scaling snaps to, and the step of an arrow key' },
} satisfies Record<string, Quantity>;

export type TransformTool = keyof typeof STEPS;

export const DEFAULT_STEPS: Record<TransformTool, number> = { move: 0.1, rotate: 15, scale: 10 };

export const useGizmoOptions = create(() => ({ snaps: false, isLocal: false, steps: DEFAULT_STEPS }));

export function isTransformTool(tool: string): tool is TransformTool {
  return Object.hasOwn(STEPS, tool);
}

/** Ctrl, or ⌘, inverts the toggle for as long as it is held. */
export function isSnapping({ ctrlKey, metaKey }: { ctrlKey: boolean; metaKey: boolean }): boolean {
  return useGizmoOptions.getState().snaps !== (ctrlKey || metaKey);
}
