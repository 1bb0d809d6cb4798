import { type ReactElement, useDeferredValue, useMemo, useRef } from 'react';
import { WAVELENGTHS } from '../../../core/optics/spectrum';
import type { Plot } from '../../../core/plot/plot';
import { REFERENCE_COLOR } from '../../../core/session/colors';
import { Chart } from '../../controls/Chart';
import { useSize } from '../widget-context';

const HEIGHT = 150;

function plotOf(spectrum: number[]): Plot {
  const points = spectrum.map((y, index) => ({ x: WAVELENGTHS[index], y }));
  // The axis has few heights, so that a slider moves the curve and not the axis.
  const top = [0.2, 0.8].find((limit) => limit >= Math.max(...spectrum)) ?? 1;
  return {
    x: {
      label: 'Wavelength',
      unit: 'nm',
      scale: 'linear',
      range: [WAVELENGTHS[0], Math.max(...WAVELENGTHS)],
    },
    y: { label: 'Reflectance', unit: '', scale: 'linear', range: [0, top] },
    series: [{ name: 'Reflectance', color: REFERENCE_COLOR, style: 'line', points }],
  };
}

export function SpectrumPlot({ spectrum }: { spectrum: number[] }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  // The plot is deferred, so that the slider and the swatch do not wait for it.
  const plot = useDeferredValue(useMemo(() => plotOf(spectrum), [spectrum]));
  return (
    <div ref={element} role="img" aria-label="Reflectance spectrum" style={{ height: HEIGHT }}>
      {size && <Chart plot={plot} width={size.width} height={HEIGHT} />}
    </div>
  );
}
