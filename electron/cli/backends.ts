import { type Backend, gpuBatchSteps, type PhotonTracer } from '../../core/transport/tracer';
import { GpuPage } from '../gpu/gpu-page';
import { CpuTracer } from '../services/cpu-tracer';

/** The back ends that a command can use. Each is started on first use. */
export interface Backends {
  gpu(): Promise<GpuPage>;
  cpu(threads?: number): CpuTracer;
  tracer(flags: { backend?: Backend; threads?: number }): Promise<PhotonTracer>;
}

export async function withBackends<T>(work: (backends: Backends) => Promise<T>): Promise<T> {
  let page: GpuPage | undefined;
  let cpu: CpuTracer | undefined;
  const gpu = async (): Promise<GpuPage> => (page ??= await GpuPage.start());
  const threadPool = (threads?: number): CpuTracer => (cpu ??= new CpuTracer(threads));
  const tracer: Backends['tracer'] = async ({ backend, threads }) => {
    if (backend !== 'gpu') return threadPool(threads);
    const started = await gpu();
    return {
      slots: 2,
      batchSteps: gpuBatchSteps(started.gpu),
      trace: (batch) => started.run('trace', batch),
    };
  };
  try {
    return await work({ gpu, cpu: threadPool, tracer });
  } finally {
    page?.close();
    cpu?.dispose();
  }
}
