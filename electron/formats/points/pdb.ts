/** Maya's binary particle files. They are C structs written as they lay in memory, so pointers set the layout. */
import { InputError } from '../../../core/errors';
import { ByteReader } from '../byte-reader';
import type { GeometryContent } from '../content';
import { PointAttributes } from './attributes';

const MAGIC = 670;
const [VECTOR, REAL, LAST_TYPE] = [1, 2, 5];
const CHANNEL_IO_BYTES = 6;

/** The sizes of the structs, from pdb.h in Partio (github.com/wdas/partio). */
const LAYOUTS = [
  { pointer: 4, header: 60, channel: 36, data: 20 },
  { pointer: 8, header: 64, channel: 56, data: 24 },
];

interface Channel {
  name: string;
  type: number;
  bytesEach: number;
  start: number;
}

export function looksLikePdb(bytes: Uint8Array): boolean {
  return (
    bytes.length >= 4 &&
    [true, false].some((littleEndian) => new ByteReader(bytes, littleEndian).read('u32') === MAGIC)
  );
}

export function readPdb(bytes: Uint8Array): GeometryContent {
  if (!looksLikePdb(bytes)) throw new InputError('it does not start as a Maya particle file does');
  const reader = new ByteReader(bytes, bytes[0] !== 0);
  reader.take(16);
  const [count, channelCount] = [reader.read('u32'), reader.read('u32')];

  // The file does not name its layout, and padding holds leftover memory, so each layout is tried in turn.
  reader.part = 'channels';
  const channels = LAYOUTS.map((layout) => listChannels(reader, layout, count, channelCount)).find(Boolean);
  if (!channels?.length) throw new InputError('it is cut short or damaged inside its channels');

  const points = new PointAttributes(count);
  for (const { name, type, bytesEach, start } of channels) {
    const slot = type === VECTOR || type === REAL ? points.slotFor(name, bytesEach / 4) : undefined;
    reader.position = start;
    for (let index = 0; slot && index < slot.length; index++) slot[index] = reader.read('f32');
  }
  return points.content();
}

function listChannels(
  reader: ByteReader,
  layout: (typeof LAYOUTS)[number],
  count: number,
  channelCount: number,
): Channel[] | undefined {
  const channels: Channel[] = [];
  reader.position = layout.header;
  try {
    while (channels.length < channelCount) {
      reader.take(CHANNEL_IO_BYTES + layout.pointer);
      const type = reader.read('i32');
      reader.take(layout.channel - layout.pointer - 4);
      const name = reader.textUntil(0);
      reader.take(4);
      const bytesEach = reader.read('u32');
      reader.take(layout.data - 8);
      if (type < VECTOR || type > LAST_TYPE || !/^[ -~]+$/.test(name) || bytesEach === 0) return undefined;
      channels.push({ name, type, bytesEach, start: reader.position });
      reader.take(count * bytesEach);
    }
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return channels;
}
