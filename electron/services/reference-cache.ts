import type { Material } from '../../core/optics/material';
import type { ReferenceBins } from '../../core/sweep/bins';
import { type Precision, traceBins } from '../../core/sweep/trace-bins';
import type { Backend, PhotonTracer } from '../../core/transport/tracer';
import { DiskCache } from './disk-cache';
import { digest } from './files';

/** Part of every key. Raise it when the bins, or the photons that a seed gives, change. */
const REFERENCE_VERSION = 1;

/** The reference's bins for any material, traced once and then read from the disk cache. */
export class ReferenceCache {
  private readonly cache = new DiskCache();
  private tracing = 0;

  constructor(
    private readonly tracer: PhotonTracer,
    private readonly backend: Backend = 'cpu',
  ) {}

  async cached(material: Material, precision: Precision): Promise<ReferenceBins | undefined> {
    return (await this.cache.get(this.pathOf(material, precision))) as ReferenceBins | undefined;
  }

  async load(material: Material, precision: Precision, signal?: AbortSignal): Promise<ReferenceBins> {
    const known = await this.cached(material, precision);
    if (known) return known;
    this.tracing++;
    const bins = await traceBins(material, precision, this.sharedTracer(), signal).finally(
      () => this.tracing--,
    );
    // A cache that cannot be written costs only time.
    await this.cache.put(this.pathOf(material, precision), bins).catch(() => undefined);
    return bins;
  }

  /** The materials in progress share the tracer's slots, so that its queue stays short and a cancellation is quick. */
  private sharedTracer(): PhotonTracer {
    const slots = (): number => Math.ceil(this.tracer.slots / this.tracing);
    return {
      get slots() {
        return slots();
      },
      batchSteps: this.tracer.batchSteps,
      trace: (batch) => this.tracer.trace(batch),
    };
  }

  private pathOf({ sigmaA, sigmaS, g, ior, skin }: Material, { seed, noise, photons }: Precision): string {
    const medium = [sigmaA, sigmaS, g, ior, skin?.melanin, skin?.blood, skin?.eumelanin];
    const key = [REFERENCE_VERSION, this.backend, medium, seed, photons ?? noise, photons === undefined];
    return this.cache.pathOf('references', digest(JSON.stringify(key)));
  }
}
