import {
  type FileKind,
  type HostEvent,
  REQUEST_ARGUMENTS,
  type RequestArguments,
  type RequestName,
  type RequestResults,
} from '../../core/bridge';
import { type Outcome, settle } from '../../core/errors';
import { type FileContent, formatOf, parseAs } from '../formats/registry';
import { CpuTracer } from './cpu-tracer';
import { readInput, writeAtomically } from './files';
import { loadGeometry } from './geometry';
import { OpenedFiles } from './opened-files';
import { BUNDLED_MESH, bundledModels } from './paths';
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
        layout: (await readSettings()).layout,
        traceSlots: this.tracer.slots,
      };
    },
    chooseFiles: async () => (await this.platform.choosePaths()).map((path) => this.files.open(path)),
    upload: ({ name, bytes, replaces }) => this.files.upload(name, bytes, replaces),
    identify: async ({ path }) => {
      const file = this.files.find(path);
      return formatOf(await readInput(file, 65_536), file.name).kind;
    },
    readModel: async ({ path }) => (await this.read('bssrdf', path)).model,
    readProfile: async ({ path }) => (await this.read('profile', path)).profile,
    readLayers: ({ path }) => this.read('layers', path),
    saveFile: async ({ name, text }) => {
      const path = await this.platform.chooseSavePath(name);
      if (path) await writeAtomically(path, text);
    },
    trace: (batch) => this.tracer.trace(batch),
    setWatched: ({ paths }) => this.watcher.setPaths(paths.map((path) => this.files.find(path).path)),
    loadGeometry: async ({ job, source, points, seed }) => {
      const controller = new AbortController();
      this.jobs.set(job, controller);
      try {
        return await loadGeometry('shape' in source ? source : this.files.find(source.path), {
          points,
          seed,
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

  private async read<Kind extends FileKind>(
    kind: Kind,
    path: string,
  ): Promise<Extract<FileContent, { kind: Kind }>> {
    const file = this.files.find(path);
    return parseAs(kind, await readInput(file), file.name);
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
