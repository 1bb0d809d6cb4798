import {
  type HostEvent,
  REQUEST_ARGUMENTS,
  type RequestArguments,
  type RequestName,
  type RequestResults,
} from '../../core/bridge';
import { type Outcome, settle } from '../../core/errors';
import { assetsOf } from '../../core/world/assets';
import { writePtc } from '../formats/points/ptc';
import { identify, loadAs } from '../formats/registry';
import { CpuTracer } from './cpu-tracer';
import { writeAtomically } from './files';
import { loadAsset, loadGeometry, loadImage } from './geometry';
import { OpenedFiles } from './opened-files';
import { BUNDLED_MESH, bundledEnvironments, bundledModels, bundledSessions } from './paths';
import { readSettings, updateSettings } from './settings';
import { FileWatcher } from './watcher';

/** What differs between Electron and the loopback host. */
export interface Platform {
  startPaths: string[];
  emit(event: HostEvent): void;
  choosePaths(): Promise<string[]>;
  /** Asks the user where to save a file with this suggested name. */
  chooseSavePath(name: string): Promise<string | undefined>;
}

type Handlers = {
  [Name in RequestName]: (
    args: RequestArguments<Name>,
  ) => RequestResults[Name] | Promise<RequestResults[Name]>;
};

/** Answers one page's requests, in either host. */
export class PageHost {
  readonly files = new OpenedFiles();
  private readonly jobs = new Map<number, AbortController>();
  private readonly tracer = new CpuTracer();
  private readonly watcher = new FileWatcher((path) => this.platform.emit({ type: 'fileChanged', path }));

  private readonly handlers: Handlers = {
    start: async () => {
      this.stopWork();
      return {
        files: this.platform.startPaths.map((path) => this.files.open(path)),
        bundledModels: bundledModels().map(({ path }) => this.files.open(path)),
        bundledMesh: this.files.open(BUNDLED_MESH.path),
        bundledEnvironments: bundledEnvironments().map(({ path, name }) => this.files.open(path, name)),
        bundledSessions: bundledSessions().map(({ path, name }) => this.files.open(path, name)),
        layout: (await readSettings()).layout,
        traceSlots: this.tracer.slots,
      };
    },
    chooseFiles: async () => (await this.platform.choosePaths()).map((path) => this.files.open(path)),
    upload: ({ name, bytes }) => this.files.upload(name, bytes),
    identify: ({ path }) => identify(this.files.find(path)),
    readModel: async ({ path }) => (await loadAs(this.files.find(path), 'bssrdf')).model,
    readProfile: async ({ path }) => (await loadAs(this.files.find(path), 'profile')).profile,
    readLayers: ({ path }) => loadAs(this.files.find(path), 'layers'),
    readImage: ({ path }) => loadImage(this.files.find(path)),
    readSession: async ({ path }) => {
      const { session } = await loadAs(this.files.find(path), 'session');
      for (const asset of assetsOf(session.world)) this.files.open(asset.path);
      return session;
    },
    readAsset: ({ path, whole }) => loadAsset(this.files.find(path), whole),
    encodeCloud: ({ cloud, placement }) => writePtc(cloud, placement),
    saveFile: async ({ name, content }) => {
      const path = await this.platform.chooseSavePath(name);
      if (path) await writeAtomically(path, content);
    },
    trace: (batch) => this.tracer.trace(batch),
    traceSphere: (batch) => this.tracer.traceSphere(batch),
    setWatched: ({ paths }) => this.watcher.setPaths(paths.map((path) => this.files.find(path).path)),
    loadGeometry: async ({ job, source, ...settings }) => {
      const controller = new AbortController();
      this.jobs.set(job, controller);
      try {
        return await loadGeometry('shape' in source ? source : this.files.find(source.path), {
          ...settings,
          signal: controller.signal,
          onProgress: (progress) => this.platform.emit({ type: 'progress', job, progress }),
          onDraft: (geometry) => this.platform.emit({ type: 'draft', job, geometry }),
        });
      } finally {
        if (this.jobs.get(job) === controller) this.jobs.delete(job);
      }
    },
    cancel: ({ job }) => this.jobs.get(job)?.abort(),
    saveLayout: ({ layout }) => updateSettings({ layout }),
  };

  constructor(private readonly platform: Platform) {}

  /** The one place where a request's name and arguments are checked. */
  handle(name: unknown, args: unknown): Promise<Outcome<unknown>> {
    return settle(() => {
      if (!isRequestName(name)) throw new Error(`There is no request named ${String(name)}.`);
      const handler = this.handlers[name] as (checked: unknown) => unknown;
      return handler(REQUEST_ARGUMENTS[name].parse(args));
    });
  }

  dispose(): void {
    this.stopWork();
    this.files.dispose();
  }

  private stopWork(): void {
    this.tracer.dispose();
    for (const controller of this.jobs.values()) controller.abort();
    this.watcher.setPaths([]);
  }
}

function isRequestName(name: unknown): name is RequestName {
  return typeof name === 'string' && Object.hasOwn(REQUEST_ARGUMENTS, name);
}
