/** Linear pictures with a record of the run that made them, so that `merge` can weigh them. */
import { readFile, rm } from 'node:fs/promises';
import { z } from 'zod';
import type { FileRef } from '../../../core/bridge';
import { InputError, messageOf } from '../../../core/errors';
import { encodeExr, exrHeader } from '../../../core/exr';
import type { Picture } from '../../../core/gpu-tasks';
import { digest, readInput, writeAtomically } from '../../services/files';
import { checkSize } from './decoded';
import { decodeExr } from './exr';
import { PICTURE_WRITERS } from './writers';

const RUN = z.object({
  samples: z.number().positive(),
  seeds: z.array(z.number()),
  /** A digest of the settings, which is the same for runs that differ only in their seeds and sample counts. */
  setup: z.string(),
  /** A digest of the scene's files and of the view's non-default settings. Older files have none. */
  inputs: z.string().optional(),
});
export type RunRecord = z.output<typeof RUN>;

const ATTRIBUTE = 'bssrdfExplorerRun';

const sidecarPath = (path: string): string => `${path}.run`;

/** An EXR holds its run record in its header. A PFM cannot, so with `hasSidecar` the record goes in a sidecar file. */
export async function writeRun(
  path: string,
  extension: string,
  picture: Picture,
  run?: RunRecord,
  hasSidecar = true,
): Promise<void> {
  const bytes = await (extension === '.exr' && run
    ? encodeExr(picture, { [ATTRIBUTE]: JSON.stringify(run) })
    : PICTURE_WRITERS[extension](picture));
  await writeAtomically(path, bytes);
  if (extension !== '.pfm') return;
  if (run && hasSidecar)
    await writeAtomically(sidecarPath(path), JSON.stringify({ ...run, of: digest(bytes) }));
  else await rm(sidecarPath(path), { force: true });
}

function readPfm(bytes: Buffer): Omit<Picture, 'displayed'> {
  const [header = '', ...fields] =
    /^PF\s+(\d+)\s+(\d+)\s+(\S+)\s/.exec(bytes.toString('latin1', 0, 80)) ?? [];
  const [width, height, scale] = fields.map(Number);
  if (!header) throw new InputError('it is not an EXR, a colour PFM, or a JSON result of profile');
  checkSize(width, height);
  if (bytes.length < header.length + 12 * width * height) throw new InputError('it is cut short');
  const read = (at: number): number => (scale < 0 ? bytes.readFloatLE(at) : bytes.readFloatBE(at));
  const linear = Float32Array.from({ length: 4 * width * height }, (_, k) =>
    k % 4 === 3 ? 1 : read(header.length + 4 * (k - (k >> 2))),
  );
  return { width, height, linear };
}

function parsedRun(text: string | undefined, of?: string): RunRecord | undefined {
  try {
    const record = JSON.parse(text ?? '') as { of?: string };
    return record.of === of ? RUN.parse(record) : undefined;
  } catch {
    return undefined;
  }
}

export async function readRun(file: FileRef): Promise<Omit<Picture, 'displayed'> & { run?: RunRecord }> {
  const bytes = Buffer.from(await readInput(file));
  try {
    if (bytes.toString('latin1', 0, 4) !== 'v/1\x01')
      return {
        ...readPfm(bytes),
        run: parsedRun(await readFile(sidecarPath(file.path), 'utf8').catch(() => undefined), digest(bytes)),
      };
    const decoded = decodeExr(bytes);
    const { width, height } = decoded;
    const linear = Float32Array.from({ length: 4 * width * height }, (_, k) =>
      k % 4 === 3 ? 1 : decoded.at(k >> 2, k % 4),
    );
    return {
      width,
      height,
      linear,
      run: parsedRun(new TextDecoder().decode(exrHeader(bytes).attributes.get(ATTRIBUTE))),
    };
  } catch (error) {
    throw new InputError(
      error instanceof InputError ? error.reason : `it is cut short or damaged: ${messageOf(error)}`,
      file.name,
    );
  }
}
