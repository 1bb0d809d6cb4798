import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { FileRef } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { writeAtomically } from './files';

/** The files that the user has opened: the only ones that the renderer can reach. */
export class OpenedFiles {
  private readonly files = new Map<string, FileRef>();
  private readonly uploads = new Set<string>();
  private uploadFolder?: string;

  open(path: string, name = basename(path)): FileRef {
    const file = { path: resolve(path), name };
    this.files.set(file.path, file);
    return file;
  }

  find(path: string): FileRef {
    const file = this.files.get(path);
    if (!file) throw new InputError('it has not been opened, so it cannot be read', path);
    return file;
  }

  /** A browser hands over a file's content but not its path, so a copy stands in for it. */
  async upload(name: string, bytes: Uint8Array, replaces?: string): Promise<FileRef> {
    this.uploadFolder ??= mkdtempSync(join(tmpdir(), 'bssrdf-explorer-'));
    const path =
      replaces !== undefined && this.uploads.has(replaces)
        ? replaces
        : join(this.uploadFolder, `${this.uploads.size}`);
    this.uploads.add(path);
    await writeAtomically(path, bytes);
    return this.open(path, name);
  }

  dispose(): void {
    if (this.uploadFolder) rmSync(this.uploadFolder, { recursive: true, force: true });
  }
}
