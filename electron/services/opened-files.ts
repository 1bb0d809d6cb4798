import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve, sep } from 'node:path';
import type { FileRef } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { writeAtomically } from './files';

/** The files that the user has opened: the only ones that the renderer can reach. */
export class OpenedFiles {
  private readonly files = new Map<string, FileRef>();
  private uploadFolder?: string;

  open(path: string, name = basename(path)): FileRef {
    const file = { path: resolve(path), name };
    this.files.set(file.path, file);
    return file;
  }

  /** Like `open`, but a file that is already open keeps its name. */
  admit(path: string): FileRef {
    return this.files.get(path) ?? this.open(path);
  }

  isUpload(path: string): boolean {
    return this.uploadFolder !== undefined && path.startsWith(this.uploadFolder + sep);
  }

  find(path: string): FileRef {
    const file = this.files.get(path);
    if (!file) throw new InputError('it has not been opened, so it cannot be read', path);
    return file;
  }

  /** Stores a browser's upload, which has no path. All uploads share one folder, so that sidecars are found. */
  async upload(name: string, bytes: Uint8Array): Promise<FileRef> {
    this.uploadFolder ??= mkdtempSync(join(tmpdir(), 'bssrdf-explorer-'));
    const path = join(this.uploadFolder, name.replaceAll(/[/\\:*?"<>|\p{Cc}]|^\.+$/gu, '_'));
    await writeAtomically(path, bytes);
    return this.open(path, name);
  }

  dispose(): void {
    if (this.uploadFolder) rmSync(this.uploadFolder, { recursive: true, force: true });
  }
}
