/** Records what a result was read from, so that it is served again only while all of that is unchanged. */
import { dirname, join, relative } from 'node:path';
import type { FileRef } from '../../core/bridge';
import { InputError, messageOf } from '../../core/errors';
import { sameValue } from '../../core/same-value';
import { digest, digestOfFile, type ReadFile, readInput } from './files';
import { type SidecarKind, sidecarsOf } from './sidecars';

/** A file's fingerprint is the digest of its bytes, or the reason why it could not be read. */
export interface Dependencies {
  /** The source's name, as the result's warnings have it. */
  name: string;
  /** The fingerprint of the source itself, if that was read. */
  own?: string;
  /** Each path starts at the source's folder, so that a copy of the folder has the same dependencies. */
  others: { path: string; fingerprint: string }[];
  sidecars?: { kind: SidecarKind; names: string[] };
}

export interface ReadResult<T> {
  value: T;
  warnings: string[];
  dependencies?: Dependencies;
}

function reasonOf(error: unknown): string {
  return error instanceof InputError ? error.reason : messageOf(error);
}

export function fingerprintOf(file: FileRef): Promise<string> {
  return digestOfFile(file).catch(reasonOf);
}

/** Fingerprints are taken of the very bytes that are parsed, so a file that changes meanwhile is not mistaken. */
export class DependencyRecorder {
  readonly dependencies: Dependencies;

  constructor(readonly source: FileRef) {
    this.dependencies = { name: source.name, others: [] };
  }

  readonly read = async (file: FileRef, read: ReadFile = readInput): Promise<Uint8Array> => {
    try {
      const bytes = await read(file);
      this.record(file, digest(bytes));
      return bytes;
    } catch (error) {
      this.record(file, reasonOf(error));
      throw error;
    }
  };

  async sidecars(kind: SidecarKind): Promise<FileRef[]> {
    const names = await sidecarsOf(this.source, kind);
    this.dependencies.sidecars = { kind, names };
    return names.map((name) => ({ path: join(dirname(this.source.path), name), name }));
  }

  private record(file: FileRef, fingerprint: string): void {
    if (file === this.source) this.dependencies.own = fingerprint;
    else this.dependencies.others.push({ path: relative(dirname(this.source.path), file.path), fingerprint });
  }
}

/** Whether the files around `source` are as they were. The caller compares the source's own fingerprint. */
export async function areOthersUnchanged(
  { others, sidecars }: Dependencies,
  source: FileRef,
): Promise<boolean> {
  if (sidecars && !sameValue(sidecars.names, await sidecarsOf(source, sidecars.kind))) return false;
  for (const { path, fingerprint } of others)
    if (fingerprint !== (await fingerprintOf({ path: join(dirname(source.path), path), name: path })))
      return false;
  return true;
}
