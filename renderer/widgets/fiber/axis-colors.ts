/** The colours of X, Y and Z, in the axis widget and on the gizmo. */
export const AXIS_COLORS: [string, string, string] = ['#f2545f', '#86cc3c', '#4c9bf5'];
