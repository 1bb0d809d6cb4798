import type { ReactElement } from 'react';

export type FigureFormat = 'csv' | 'svg';

/** A toolbar's buttons that export a figure. Without `onExport`, there is nothing to export yet. */
export function FigureExports({ onExport }: { onExport?: (format: FigureFormat) => void }): ReactElement[] {
  return (['csv', 'svg'] as const).map((format) => (
    <button
      key={format}
      type="button"
      className="text-button"
      aria-label={`Export ${format.toUpperCase()}`}
      disabled={!onExport}
      onClick={() => onExport?.(format)}
    >
      <span className="if-wide">Export </span>
      {format.toUpperCase()}
    </button>
  ));
}
