/** The flags that `render` and `compare` share. */
import { type Command, Option } from 'commander';
import { InputError } from '../../../core/errors';
import { length, type Vec3 } from '../../../core/geometry/vector';
import { MAX_PICTURE_SIDE } from '../../../core/limits';
import type { Budget } from '../../../core/monte-carlo/budget';
import { hasInterior, type SurfaceMaterial } from '../../../core/scene/scene';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';
import { DEFAULT_CAMERA, POSITION } from '../../../core/session/camera';
import { QUANTITIES } from '../../../core/session/quantities';
import { ANY_NUMBER, choiceFlag, flag, numberFlag, parseRgb } from '../flags';
import { MATERIAL_FLAGS } from '../material-flags';
import { type ModelFlags, UNIT_FLAG } from '../models';
import { LAYER_FLAGS, type ReferenceFlags } from '../reference';
import { SETTING_FLAGS } from '../setting-flags';

/** Only what the user typed. The flags that settings declare are here too, by their names. */
export interface PictureFlags extends Partial<ReferenceFlags>, ModelFlags, Pick<Budget, 'noise' | 'seconds'> {
  [name: string]: unknown;
  out?: string;
  model?: string | string[];
  size?: Size;
  geometry?: string;
  environment?: string;
  occlusion?: boolean;
  filter?: string;
  surface?: string;
  colorMap?: string;
  camera?: Vec3;
  boundary?: SurfaceMaterial['kind'];
  clip?: number;
}

interface Size {
  width: number;
  height: number;
}

export const DEFAULT_SIZE: Size = { width: 640, height: 480 };
export const PICTURE_EXTENSIONS = ['.exr', '.pfm', '.png'];

/** Leaves out the defaults that `--help` shows, so that a session's own values stand. */
export function typedFlags<Flags extends PictureFlags>(flags: Flags, command: Command): Flags {
  return Object.fromEntries(
    Object.entries(flags).filter(([name]) => command.getOptionValueSource(name) === 'cli'),
  ) as Flags;
}

export function flagName(name: string, value?: unknown): string {
  return `--${value === false ? 'no-' : ''}${name.replaceAll(/[A-Z]/g, '-$&').toLowerCase()}`;
}

export function namesBrdf(surface?: string): surface is string {
  return surface !== undefined && surface !== 'none' && surface !== 'smooth';
}

function parseSize(text: string): Size {
  const [, width, height] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  if (!(width > 0 && height > 0))
    throw new InputError(`write '${text}' as WIDTHxHEIGHT in pixels, such as 1280x720`);
  if (Math.max(width, height) > MAX_PICTURE_SIDE)
    throw new InputError(`${text} is over the limit of ${MAX_PICTURE_SIDE} pixels a side`);
  return { width, height };
}

function parseCamera(text: string): Vec3 {
  if (text.split(',').length !== 3) throw new InputError(`write '${text}' as X,Y,Z`);
  const position = parseRgb(text, POSITION);
  if (length(position) === 0)
    throw new InputError('the camera looks at the origin, so it cannot stand there');
  return position;
}

/** The flags that no single setting declares. */
const OWN_FLAGS = [
  new Option('--geometry <shape|file>', 'sphere, box, a mesh or a point cloud (default: the bundled flame)'),
  new Option(
    '--environment <name|file>',
    'An environment in place of the directional light: none, white, a bundled map, or an .hdr or .exr file',
  ).default('none'),
  new Option(
    '--occlusion',
    'Lets the mesh shadow itself from the environment, as it always does in a traced view',
  ),
  new Option('--filter <image>', 'A gobo for the directional light: a PNG or JPEG file, or checker'),
  new Option(
    '--surface <name|file>',
    'none for scattered light alone, smooth, a bundled BRDF, a .brdf file or a MERL .binary file (default: smooth for the scene, else none)',
  ),
  new Option(
    '--color-map <file|auto>',
    "The total reflectance at each place: an image, by the mesh's texture coordinates, or auto for the mesh's own map or vertex colours",
  ),
  flag('--camera <x,y,z>', 'The position of a pinhole that looks at the origin', parseCamera).default(
    DEFAULT_CAMERA.position,
  ),
  flag('--size <WxH>', "The picture's size in pixels", parseSize).default(
    DEFAULT_SIZE,
    `${DEFAULT_SIZE.width}x${DEFAULT_SIZE.height}`,
  ),
  numberFlag('--noise <share>', QUANTITIES.noise),
  numberFlag('--seconds <s>', QUANTITIES.seconds),
  choiceFlag(
    '--boundary <kind>',
    'The boundary of the geometry, where no session gives a scene; model uses --model in place of the random walk',
    MATERIAL_SETTINGS.kind.values.filter((kind) => hasInterior({ kind })),
  ).default('smooth'),
  numberFlag('--clip <n>', {
    ...ANY_NUMBER,
    limits: [0, 1e6],
    integer: true,
    help: 'Which animation of a glTF file plays, counted from 0',
  }),
];

export const PICTURE_FLAGS = new Set([
  ...OWN_FLAGS,
  ...MATERIAL_FLAGS,
  UNIT_FLAG,
  ...LAYER_FLAGS,
  ...Object.values(SETTING_FLAGS).map(({ option }) => option),
  new Option('--no-denoise', 'Leaves a PNG unfiltered, whatever a saved session says'),
]);
