import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import { formatNumber } from '../../../../core/numbers';
import { CHANNEL_NAMES, CHANNELS, channelMask, rgb, toHex } from '../../../../core/optics/rgb';
import type { Plot } from '../../../../core/plot/plot';
import type { EngineExport } from '../../../../core/techniques/engine-exports';
import type { KernelDescription } from '../../../../core/techniques/kernel-export';
import { Chart } from '../../../controls/Chart';

const [WIDTH, HEIGHT] = [360, 240];

/** The weights of the taps on one side, which the other mirrors. */
function kernelPlot({ offsets, weights }: KernelDescription): Plot {
  const taps = [...offsets.keys()].filter((tap) => offsets[tap] >= 0);
  const series = CHANNELS.flatMap((c) => {
    const points = taps.map((tap) => ({ x: offsets[tap], y: weights[tap][c] }));
    const color = toHex(rgb((k) => 0.1 + 0.7 * channelMask(c)[k]));
    return (['line', 'dots'] as const).map((style) => ({ name: CHANNEL_NAMES[c], color, style, points }));
  });
  return {
    x: { label: 'Offset', unit: 'mm', scale: 'sqrt', range: [0, 1.05 * Math.max(...offsets)] },
    y: { label: 'Weight', unit: '', scale: 'linear', range: [0, 1.05 * Math.max(...weights.flat(), 1e-6)] },
    series,
  };
}

/** Shows the very PNG that would be saved. */
function LutPicture({ exported }: { exported: EngineExport }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const png = new Blob([new Uint8Array(exported.encode('.png') as Uint8Array)]);
    void createImageBitmap(png).then((image) =>
      canvas.current?.getContext('2d')?.drawImage(image, 0, 0, HEIGHT, HEIGHT),
    );
  }, [exported]);
  return <canvas ref={canvas} width={HEIGHT} height={HEIGHT} role="img" aria-label="The table" />;
}

export function EnginePreview({ exported }: { exported: EngineExport }): ReactElement {
  const { description } = exported;
  const plot = useMemo(() => ('weights' in description ? kernelPlot(description) : undefined), [description]);
  return (
    <figure>
      {plot ? <Chart plot={plot} width={WIDTH} height={HEIGHT} /> : <LutPicture exported={exported} />}
      <figcaption className="muted">
        {'weights' in description
          ? `One side of the kernel. Total ${description.total.map((value) => formatNumber(value, 3)).join(', ')}`
          : `N·L from −1 to 1; radius ${formatNumber(description.maxRadius, 3)} mm at the bottom, ${formatNumber(description.minRadius, 3)} mm at the top`}
      </figcaption>
    </figure>
  );
}
