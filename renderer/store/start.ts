import type { HostEvent } from '../../core/bridge';
import type { CommandId } from '../../core/commands';
import { request, transport } from '../host/host';
import { followAppearance } from './appearance';
import { openFiles } from './files';
import { hearLoading, loadGeometry } from './geometry';
import { openBundledModels, reloadModel } from './models';
import { attempt, notify } from './notices';
import { getState, setState } from './state';

/** Connects the store to the host and starts loading. Resolves to the saved layout. */
export async function start(runCommand: (id: CommandId) => void): Promise<unknown> {
  transport.listen((event) => hear(event, runCommand));
  followAppearance();
  const { files, bundledModels, bundledMesh, bundledEnvironments, bundledSessions, layout, traceSlots } =
    await request('start', {});
  setState({
    bundled: { models: bundledModels, mesh: bundledMesh },
    imageFiles: { environment: bundledEnvironments, filter: [] },
    examples: bundledSessions,
    traceSlots,
  });

  const openAll = async (): Promise<void> => {
    await openFiles(files, false);
    const { geometry, loading } = getState();
    if (!geometry && !loading) await loadGeometry(bundledMesh, { isFallback: true });
  };
  attempt(openBundledModels());
  attempt(openAll());
  return layout;
}

function hear(event: HostEvent, runCommand: (id: CommandId) => void): void {
  switch (event.type) {
    case 'progress':
    case 'draft':
      return hearLoading(event);
    case 'fileChanged':
      return attempt(reloadModel(event.path));
    case 'openFiles':
      return attempt(openFiles(event.files));
    case 'command':
      return runCommand(event.id);
    case 'disconnected':
      return notify('host', 'error', [
        'The server has stopped. The picture still works, but no file can be opened or reloaded.',
      ]);
  }
}
