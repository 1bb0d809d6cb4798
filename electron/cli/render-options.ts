/** The flags that `render` and `compare` share. */
import { Option } from 'commander';
import { InputError } from '../../core/errors';
import { length, type Vec3 } from '../../core/geometry/vector';
import { MAX_PICTURE_SIDE } from '../../core/limits';
import type { Budget } from '../../core/monte-carlo/budget';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { QUANTITIES } from '../../core/session/quantities';
import { CLOUD_DISPLAYS, DEFAULT_SESSION, SHADOW_MODES } from '../../core/session/session';
import { ANY_NUMBER, choiceFlag, flag, MATERIAL_FLAGS, numberFlag, parseRgb } from './flags';
import { UNIT_FLAG } from './models';
import { LAYER_FLAGS, TRACE_FLAGS } from './reference';
import type { SceneFlags } from './render-scene';
import { WORLD_FLAGS } from './render-world';

export interface PictureFlags extends SceneFlags, Pick<Budget, 'noise' | 'seconds'> {
  exposure?: number;
  gamma: number;
}

export const PICTURE_EXTENSIONS = ['.exr', '.pfm', '.png'];

/** With `--noise` or `--seconds`, only an `--spp` on the command line limits the samples. */
export function sppWithin({ noise, seconds, spp }: PictureFlags, isGiven: boolean): number | undefined {
  return isGiven || (noise ?? seconds) === undefined ? spp : QUANTITIES.sphereSamples.limits[1];
}

function parseSize(text: string): [number, number] {
  const [, width, height] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  if (!(width > 0 && height > 0))
    throw new InputError(`write '${text}' as WIDTHxHEIGHT in pixels, such as 1280x720`);
  if (Math.max(width, height) > MAX_PICTURE_SIDE)
    throw new InputError(`${text} is over the limit of ${MAX_PICTURE_SIDE} pixels a side`);
  return [width, height];
}

function parseCamera(text: string): Vec3 {
  if (text.split(',').length !== 3) throw new InputError(`write '${text}' as X,Y,Z`);
  const position = parseRgb(text, { ...ANY_NUMBER, limits: [-1e4, 1e4] });
  if (length(position) === 0)
    throw new InputError('the camera looks at the origin, so it cannot stand there');
  return position;
}

const { cloud: defaults, tone } = DEFAULT_SESSION;

export const PICTURE_FLAGS = [
  new Option('--geometry <shape|file>', 'sphere, box, a mesh or a point cloud (default: the bundled flame)'),
  new Option(
    '--environment <name|file>',
    'In place of the directional light: none, white, a bundled map, or an .hdr or .exr file',
  ).default('none'),
  new Option('--occlusion', 'Let the object shadow itself from the environment'),
  numberFlag('--directions <n>', QUANTITIES.directions).default(defaults.directions),
  numberFlag('--rotation <deg>', QUANTITIES.rotation).default(0),
  new Option('--no-background', 'Leave the environment out of the background'),
  new Option('--filter <image>', 'Shine the directional light through a PNG or JPEG file, or checker'),
  new Option('--single-scattering', 'Add light that scatters once to the cloud'),
  new Option('--reduced-radiance', 'Add the environment as it is seen through the cloud'),
  choiceFlag('--sampling <how>', "Of the model's sphere", ['importance', 'uniform']).default('importance'),
  new Option(
    '--surface <name|file>',
    'none for scattered light alone, smooth, a bundled BRDF or a .brdf file (default: smooth for the scene, else none)',
  ),
  flag('--camera <x,y,z>', 'A pinhole looking at the origin', parseCamera).default(DEFAULT_CAMERA.position),
  numberFlag('--fov <deg>', QUANTITIES.fov).default(DEFAULT_CAMERA.fov),
  flag('--size <WxH>', 'In pixels', parseSize).default([640, 480], '640x480'),
  numberFlag('--spp <n>', QUANTITIES.sphereSamples),
  numberFlag('--noise <share>', QUANTITIES.noise),
  numberFlag('--seconds <s>', QUANTITIES.seconds),
  numberFlag('--points <n>', QUANTITIES.points),
  numberFlag('--epsilon <e>', QUANTITIES.epsilon).default(defaults.epsilon),
  choiceFlag('--shadows <mode>', 'Shadow lookups', SHADOW_MODES).default(defaults.shadows),
  choiceFlag('--display <what>', 'What to draw', CLOUD_DISPLAYS).default(defaults.display),
  numberFlag('--exposure <stops>', QUANTITIES.exposure),
  numberFlag('--gamma <gamma>', QUANTITIES.gamma).default(tone.gamma),
  ...MATERIAL_FLAGS,
  UNIT_FLAG,
  ...TRACE_FLAGS,
  ...LAYER_FLAGS,
  ...WORLD_FLAGS,
];
