import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { HostEvent, Transport } from '../core/bridge';
import { IPC_CHANNELS } from './desktop/channels';

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0];

/** A dropped file's path; empty if a script made it. Electron has `webUtils` from 29, and `File.path` up to 31. */
function pathOf(file: DroppedFile): string | undefined {
  return (webUtils as typeof webUtils | undefined) ? webUtils.getPathForFile(file) : legacyPath(file);
}

/** Calls the browser's own getter, so that an object with a made-up `path` is not believed. */
function legacyPath(file: DroppedFile): string | undefined {
  return Reflect.get(File.prototype, 'path', file) as string | undefined;
}

const transport: Transport<DroppedFile> = {
  request: (name, args) => ipcRenderer.invoke(IPC_CHANNELS.request, name, args),
  listen: (listener) => void ipcRenderer.on(IPC_CHANNELS.event, (_, event: HostEvent) => listener(event)),
  locate: async (file) => {
    const path = pathOf(file);
    return path ? ipcRenderer.invoke(IPC_CHANNELS.dropped, path) : undefined;
  },
};

contextBridge.exposeInMainWorld('electronHost', transport);
