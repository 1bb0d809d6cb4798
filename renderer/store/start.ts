import type { FileRef, HostEvent } from '../../core/bridge';
import type { CommandId } from '../../core/commands';
import { DEFAULT_SESSION } from '../../core/session/session';
import { request, transport } from '../host/host';
import { followAppearance } from './appearance';
import { followAssets, onAssetProgress } from './assets';
import { closeWindow, firstSession, followDocument, offerRecoveries } from './document';
import { openFiles } from './files';
import { onLoadEvent, restoreGeometry } from './geometry';
import { beginUndoStep, followHistory, startHistory } from './history';
import { restoreImages } from './lighting';
import { followMaps, onMapProgress, reloadMaps } from './maps';
import { onFileChange, restoreModels } from './models';
import { attempt, notify, notifyFailure } from './notices';
import { getState, setState, useStore } from './state';

/** Connects the store to the host and starts loading. */
export async function start(runCommand: (id: CommandId) => void): Promise<void> {
  transport.listen((event) => onHostEvent(event, runCommand));
  const { files, workspaces, recoveries, warnings, recent, presets, traceSlots, ...bundled } = await request(
    'start',
    {},
  );
  setState({
    bundled: {
      models: bundled.bundledModels,
      brdfs: bundled.bundledBrdfs,
      mesh: bundled.bundledMesh,
      testObject: bundled.testObject,
      firstSession: bundled.firstSession,
    },
    imageFiles: { environment: bundled.bundledEnvironments, filter: [] },
    examples: bundled.bundledSessions,
    workspaces,
    recent,
    presets,
    traceSlots,
  });
  const session = firstSession();
  setState({ baseMaterials: { shared: session.material, own: {} } });
  startHistory(session, true);
  for (const follow of [followAppearance, followHistory, followDocument, followAssets, followMaps]) follow();
  offerRecoveries(recoveries);
  attempt(restoreModels());
  attempt(restoreImages(DEFAULT_SESSION.lighting));
  const opening = openFirst(files).then(() => notify('start', 'warning', warnings));
  // The window waits for a session among the files, which would otherwise replace the user's first edits.
  await Promise.race([opening.catch(notifyFailure), hasSomethingToShow()]);
}

function hasSomethingToShow(): Promise<void> {
  return new Promise((resolve) => {
    const unsubscribe = useStore.subscribe(({ document, loading, dialog }) => {
      if (!document && !loading && !dialog) return;
      unsubscribe();
      resolve();
    });
  });
}

async function openFirst(files: FileRef[]): Promise<void> {
  await openFiles(files, false);
  const { geometry, loading, document } = getState();
  if (!geometry && !loading && !document) await restoreGeometry();
}

function onHostEvent(event: HostEvent, runCommand: (id: CommandId) => void): void {
  switch (event.type) {
    case 'progress':
      onAssetProgress(event.loadId, event.progress);
      onMapProgress(event.loadId, event.progress);
      return onLoadEvent(event);
    case 'draft':
      return onLoadEvent(event);
    case 'fileChanged':
      return attempt(onFileChange(event.path).then(() => reloadMaps(event.path)));
    case 'openFiles':
      beginUndoStep();
      return attempt(openFiles(event.files));
    case 'command':
      return runCommand(event.id);
    case 'recent':
      return setState({ recent: event.files });
    case 'closing':
      return attempt(closeWindow());
    case 'disconnected':
      return notify('host', 'error', [
        'The server has stopped. The picture still works, but no file can be opened, reloaded or saved.',
      ]);
  }
}
