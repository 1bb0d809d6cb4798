import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FileRef } from '../../core/bridge';
import { InputError, messageOf } from '../../core/errors';
import { largerThan, MAX_FILE_BYTES } from '../../core/limits';

const DIGEST_LENGTH = 16;
const OWNER_WRITES = 0o200;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the disk takes no file of this size',
  EROFS: 'the disk is read-only',
};

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function fileError(error: unknown, name: string, action: 'read' | 'written'): InputError {
  if (error instanceof InputError) return error;
  return new InputError(`it cannot be ${action}: ${REASONS[errorCode(error)] ?? messageOf(error)}`, name);
}

async function withFile<T>(
  { path, name }: FileRef,
  read: (handle: FileHandle, size: number) => Promise<T>,
  limit = MAX_FILE_BYTES,
): Promise<T> {
  try {
    const info = await stat(path);
    if (!info.isFile())
      throw new InputError(`it is ${info.isDirectory() ? 'a folder' : 'not a regular file'}`, name);
    if (info.size > limit) throw new InputError(largerThan(limit), name);
    const handle = await open(path);
    return await read(handle, info.size).finally(() => handle.close());
  } catch (error) {
    throw fileError(error, name, 'read');
  }
}

export type ReadFile = (file: FileRef) => Promise<Uint8Array>;

export function readInput(file: FileRef, limit?: number): Promise<Uint8Array> {
  return withFile(file, (handle) => handle.readFile(), limit);
}

/** A file's first bytes, and its whole size. */
export function readHead(file: FileRef, limit: number): Promise<{ bytes: Uint8Array; size: number }> {
  return withFile(file, async (handle, size) => {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(limit), 0, limit, 0);
    return { bytes: buffer.subarray(0, bytesRead), size };
  });
}

export const PARTIAL_SUFFIX = '.partial';

/** Writes a temporary file and renames it, so that readers see the old content or the new, never a part. */
export async function writeAtomically(
  path: string,
  data: Uint8Array | string | Iterable<Uint8Array>,
): Promise<void> {
  const partial = join(dirname(path), `.${randomUUID()}${PARTIAL_SUFFIX}`);
  try {
    // Renaming would replace even a read-only file, and would lose its permissions.
    const mode = (await stat(path).catch(() => undefined))?.mode;
    if (mode !== undefined && (mode & OWNER_WRITES) === 0) throw new InputError('it is read-only', path);
    await writeFile(partial, data, { flush: true, mode });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw fileError(error, path, 'written');
  }
}

/** A truncated SHA-256 of the content. */
export function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, DIGEST_LENGTH);
}

/** The digest of plain data that may hold typed arrays. Properties named in `ignored` are skipped at any depth. */
export function digestOfValue(value: unknown, ignored: string[] = []): string {
  return digest(
    JSON.stringify(value, (key, each: unknown) => {
      if (ignored.includes(key)) return undefined;
      return ArrayBuffer.isView(each) ? digest(bytesOf(each)) : each;
    }),
  );
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The digest of a file's bytes, which are streamed so as not to block the event loop. */
export function digestOfFile(file: FileRef): Promise<string> {
  return withFile(file, async (handle) => {
    const hash = createHash('sha256');
    for await (const part of handle.createReadStream({ autoClose: false, highWaterMark: 2 ** 20 }))
      hash.update(part as Buffer);
    return hash.digest('hex').slice(0, DIGEST_LENGTH);
  });
}
