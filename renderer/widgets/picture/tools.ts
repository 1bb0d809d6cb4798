import { Move, Move3d, Orbit, Rotate3d, Scaling, Sun } from 'lucide-react';

/** The tools of a picture. `key` chooses one, and `hint` ends its tooltip. */
export const TOOLS = [
  { tool: 'orbit', key: 'o', icon: Orbit, label: 'Orbit', hint: 'Alt-drag' },
  { tool: 'pan', key: 'p', icon: Move, label: 'Pan', hint: 'Shift-drag or middle button' },
  { tool: 'light', key: 'l', icon: Sun, label: 'Move the light', hint: 'Ctrl-drag or right button' },
  { tool: 'move', key: 'g', icon: Move3d, label: 'Move the selection', hint: 'G' },
  { tool: 'rotate', key: 'r', icon: Rotate3d, label: 'Rotate the selection', hint: 'R' },
  { tool: 'scale', key: 's', icon: Scaling, label: 'Scale the selection', hint: 'S' },
] as const;

export type Tool = (typeof TOOLS)[number]['tool'];
