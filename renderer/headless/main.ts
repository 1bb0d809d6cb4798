/** The headless page that does a command's WebGL work. */
import { Cancelled, settle } from '../../core/errors';
import type { GpuTasks } from '../../core/gpu-tasks';
import { fromWire, toWire } from '../../core/wire';
import { openSocket } from '../host/socket';
import { Gpu } from '../pipelines/gpu/gpu';
import { gpuTasks } from './tasks';

let tasks: GpuTasks | undefined;

async function run({ name, args }: { name: keyof GpuTasks; args: never }): Promise<unknown> {
  tasks ??= gpuTasks(new Gpu());
  try {
    return await tasks[name](args);
  } catch (error) {
    throw error instanceof Cancelled
      ? new Error('the graphics driver gave up, most likely for lack of memory')
      : error;
  }
}

const socket = openSocket((bytes) => {
  void settle(() => run(fromWire(bytes) as Parameters<typeof run>[0])).then((outcome) =>
    socket.send(toWire(outcome)),
  );
});
