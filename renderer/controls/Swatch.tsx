import type { ReactElement } from 'react';
import { type Rgb, toHex } from '../../core/optics/rgb';

export function Swatch({ color, label }: { color: Rgb; label?: string }): ReactElement {
  return (
    <span className="swatch" role={label && 'img'} aria-label={label} style={{ background: toHex(color) }} />
  );
}
