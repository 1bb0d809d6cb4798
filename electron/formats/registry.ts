import { extname } from 'node:path';
import type { FileKind } from '../../core/bridge';
import { inFile, InputError, locate } from '../../core/errors';
import type { PointCloud } from '../../core/geometry/cloud/cloud';
import type { RawMesh } from '../../core/geometry/mesh';
import { type Model, translateModel } from '../../core/language/model';
import type { MeasuredProfile } from '../../core/profiles/measured';
import type { Medium } from '../../core/transport/medium';
import { looksLikeMci, looksLikeMco, readMci, readMco } from './mcml';
import { looksLikeObj, readObj } from './obj';
import { readProfileTable } from './profile-table';
import { looksLikePtc, readPtc } from './ptc';
import { looksLikeTable } from './table';
import { decodeText, textHead } from './text';

export type FileContent = { warnings: string[] } & (
  | { kind: 'mesh'; mesh: RawMesh }
  | { kind: 'points'; cloud: PointCloud }
  | { kind: 'bssrdf'; model: Model }
  | { kind: 'profile'; profile: MeasuredProfile }
  | { kind: 'layers'; medium: Medium }
);

interface Format {
  kind: FileKind;
  extensions: string[];
  /** `text` is the start of the file, unless it is binary. */
  recognises(bytes: Uint8Array, text: string | undefined): boolean;
  isText: boolean;
  /** Much else looks like it, so another format's extension counts for more. */
  isWeakMatch?: boolean;
  read(bytes: Uint8Array, name: string): FileContent;
}

const FORMATS: Format[] = [
  {
    kind: 'points',
    extensions: ['.ptc'],
    isText: false,
    recognises: looksLikePtc,
    read: (bytes) => ({ kind: 'points', cloud: readPtc(bytes), warnings: [] }),
  },
  {
    kind: 'bssrdf',
    extensions: ['.bssrdf'],
    isText: true,
    recognises: (_, text = '') => /^\s*::\s*begin\b/m.test(text) && /\bBssrdf\s*\(/.test(text),
    read: (bytes, name) => {
      const model = translateModel(decodeText(bytes), name);
      return { kind: 'bssrdf', model, warnings: model.warnings };
    },
  },
  {
    kind: 'mesh',
    extensions: ['.obj'],
    isText: true,
    recognises: (_, text = '') => looksLikeObj(text),
    read: (bytes, name) => {
      const { mesh, warnings } = readObj(bytes);
      return { kind: 'mesh', mesh, warnings: warnings.map((warning) => `${name}, ${warning}`) };
    },
  },
  {
    kind: 'profile',
    extensions: ['.mco'],
    isText: true,
    recognises: (_, text = '') => looksLikeMco(text),
    read: (bytes, name) => profileContent(readMco(decodeText(bytes)), name),
  },
  {
    kind: 'layers',
    extensions: ['.mci'],
    isText: true,
    recognises: (_, text = '') => looksLikeMci(text),
    read: (bytes, name) => {
      const { medium, warnings } = readMci(decodeText(bytes));
      return { kind: 'layers', medium, warnings: warnings.map((warning) => locate(warning, name)) };
    },
  },
  {
    kind: 'profile',
    extensions: ['.csv', '.tsv', '.txt', '.dat', '.bdt'],
    isText: true,
    isWeakMatch: true,
    recognises: (_, text = '') => looksLikeTable(text),
    read: (bytes, name) => profileContent(readProfileTable(decodeText(bytes)), name),
  },
];

function profileContent(profile: Omit<MeasuredProfile, 'file'>, file: string): FileContent {
  const warnings = profile.warnings.map((warning) => locate(warning, file));
  return { kind: 'profile', profile: { ...profile, file, warnings }, warnings };
}

export const EXTENSIONS = FORMATS.flatMap(({ extensions }) => extensions);

export const KIND_LABELS: Record<FileKind, string> = {
  mesh: 'a mesh',
  points: 'a point cloud',
  bssrdf: 'a .bssrdf model',
  profile: 'a measured profile',
  layers: 'a list of layers',
};

/** Content decides. The extension only picks the reader that can best say what is wrong. */
export function formatOf(head: Uint8Array, name: string): Format {
  if (head.length === 0) throw new InputError('the file is empty', name);
  const text = textHead(head);
  const byContent = FORMATS.find((format) => format.recognises(head, text));
  const byName = FORMATS.find(({ extensions }) => extensions.includes(extname(name).toLowerCase()));
  if (!byContent && byName?.isText && text === undefined) {
    throw new InputError(`it holds binary data, but ${extname(name)} files can only be read as text`, name);
  }
  const format = byContent?.isWeakMatch ? (byName ?? byContent) : (byContent ?? byName);
  if (!format)
    throw new InputError(`its format is unknown; these can be read: ${EXTENSIONS.join(', ')}`, name);
  return format;
}

export function parseFile(bytes: Uint8Array, name: string): FileContent {
  return inFile(name, () => formatOf(bytes, name).read(bytes, name));
}

/** Parses a file that must be of one kind. */
export function parseAs<Kind extends FileKind>(
  kind: Kind,
  bytes: Uint8Array,
  name: string,
): Extract<FileContent, { kind: Kind }> {
  const content = parseFile(bytes, name);
  const isWanted = (found: FileContent): found is Extract<FileContent, { kind: Kind }> => found.kind === kind;
  if (!isWanted(content))
    throw new InputError(`it is ${KIND_LABELS[content.kind]}, but ${KIND_LABELS[kind]} is needed`, name);
  return content;
}
