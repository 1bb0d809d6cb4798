import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { length, type Vec3 } from '../../core/geometry/vector';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { QUANTITIES } from '../../core/session/quantities';
import {
  CLOUD_DISPLAYS,
  type CloudOptions,
  DEFAULT_EXPOSURE,
  DEFAULT_SESSION,
  SHADOW_MODES,
} from '../../core/session/session';
import { writeAtomically } from '../services/files';
import { BUNDLED_MESH } from '../services/paths';
import { geometryFrom, POINTS_FLAG } from './cloud';
import {
  ANY_NUMBER,
  bindModel,
  choiceFlag,
  flag,
  MATERIAL_FLAGS,
  type MaterialFlags,
  MODEL_FLAG,
  numberFlag,
  parseRgb,
} from './flags';
import { checkOutput, printResult, printWarnings, withGpu } from './output';

interface RenderFlags
  extends MaterialFlags, Pick<CloudOptions, 'points' | 'epsilon' | 'shadows' | 'display'> {
  out: string;
  model: string;
  geometry?: string;
  environment: 'none' | 'white';
  camera: Vec3;
  fov: number;
  size: [width: number, height: number];
  spp: number;
  exposure?: number;
  gamma: number;
}

const MAX_SIDE = 8192;

function parseSize(text: string): [number, number] {
  const [, width, height] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  if (!(width > 0 && height > 0))
    throw new InputError(`write '${text}' as WIDTHxHEIGHT in pixels, such as 1280x720`);
  if (Math.max(width, height) > MAX_SIDE)
    throw new InputError(`${text} is over the limit of ${MAX_SIDE} pixels a side`);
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

export const render = new Command('render')
  .description('Render one view')
  .requiredOption('--out <file>', '.exr or .pfm for linear radiance, .png as displayed')
  .addOption(choiceFlag('--view <view>', "Which widget's picture", ['cloud']).default('cloud'))
  .option('--geometry <shape|file>', 'sphere, box or a mesh file (default: the bundled flame)')
  .addOption(
    choiceFlag('--environment <name>', 'In place of the directional light', ['none', 'white']).default(
      'none',
    ),
  )
  .addOption(choiceFlag('--surface <name>', 'Surface reflection', ['none']).default('none'))
  .addOption(
    flag('--camera <x,y,z>', 'A pinhole looking at the origin', parseCamera).default(DEFAULT_CAMERA.position),
  )
  .addOption(numberFlag('--fov <deg>', QUANTITIES.fov).default(DEFAULT_CAMERA.fov))
  .addOption(flag('--size <WxH>', 'In pixels', parseSize).default([640, 480], '640x480'))
  .addOption(numberFlag('--spp <n>', QUANTITIES.samples).default(defaults.samples))
  .addOption(POINTS_FLAG)
  .addOption(numberFlag('--epsilon <e>', QUANTITIES.epsilon).default(defaults.epsilon))
  .addOption(choiceFlag('--shadows <mode>', 'Shadow lookups', SHADOW_MODES).default(defaults.shadows))
  .addOption(choiceFlag('--display <what>', 'What to draw', CLOUD_DISPLAYS).default(defaults.display))
  .addOption(numberFlag('--exposure <stops>', QUANTITIES.exposure))
  .addOption(numberFlag('--gamma <gamma>', QUANTITIES.gamma).default(tone.gamma))
  .addOption(MODEL_FLAG)
  .action(run);

for (const option of MATERIAL_FLAGS) render.addOption(option);

async function run(flags: RenderFlags): Promise<void> {
  const start = performance.now();
  // three.js comes with the EXR writer, and would slow down the start of every other command.
  const { PICTURE_WRITERS } = await import('../formats/pictures');
  const write = PICTURE_WRITERS[await checkOutput(flags.out, Object.keys(PICTURE_WRITERS))];
  const bound = await bindModel(flags);
  printWarnings(bound.model.warnings);
  const geometry = await geometryFrom(flags.geometry ?? BUNDLED_MESH.path, flags);

  const { points, seed, epsilon, shadows, display, scale, theta, phi, gamma } = flags;
  const lighting = flags.environment === 'white' ? 'white' : 'directional';
  const [width, height] = flags.size;
  const { gpu, picture, seconds, warnings } = await withGpu(async (page) => ({
    gpu: page.gpu,
    ...(await page.run('renderCloud', {
      scene: {
        geometry,
        bound,
        scale,
        light: { theta, phi },
        cloud: { points, seed, epsilon, lighting, shadows, display, samples: flags.spp },
        camera: { position: flags.camera, target: [0, 0, 0], fov: flags.fov },
        width,
        height,
      },
      tone: { exposure: flags.exposure ?? DEFAULT_EXPOSURE[lighting], gamma },
    })),
  }));
  const setup = (performance.now() - start) / 1000 - seconds;

  printWarnings(warnings);
  await writeAtomically(flags.out, await write(picture));
  const result = {
    seconds: { setup, render: seconds },
    gpu,
    cached: geometry.origin === 'cache',
    warnings: [...bound.model.warnings, ...geometry.warnings, ...warnings],
  };
  printResult(flags.json, result, `Wrote ${flags.out}, rendered in ${seconds.toFixed(2)} s on ${gpu}`);
}
