import type { ReactElement } from 'react';
import type { View } from '../../../core/views';
import { compareWithRandomWalk } from '../../store/scene';

export function CompareButton({ view }: { view: View }): ReactElement {
  return (
    <button
      type="button"
      className="text-button"
      aria-label="Compare with the random walk"
      data-help="Ground truth for the same mesh, light and camera"
      onClick={() => compareWithRandomWalk(view)}
    >
      Compare<span className="if-wide"> with the random walk</span>
    </button>
  );
}
