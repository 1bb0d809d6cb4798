import { Command } from 'commander';
import type { CloudScene } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { length, type Vec3 } from '../../core/geometry/vector';
import { measuredTable, referenceTable } from '../../core/profiles/tables';
import { selectionOf } from '../../core/session/pencil';
import { boundaryOf } from '../../core/transport/medium';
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
import { ANY_NUMBER, choiceFlag, flag, MATERIAL_FLAGS, materialFrom, numberFlag, parseRgb } from './flags';
import { MODEL_FLAG, type ModelFlags, type ModelSource, readModels, UNIT_FLAG } from './models';
import { checkOutput, printResult, printWarnings } from './output';
import { LAYER_FLAGS, mediumFrom, type ReferenceFlags, TRACE_FLAGS, traceReference } from './reference';
import { type Tools, withTools } from './tools';

interface RenderFlags
  extends ReferenceFlags, ModelFlags, Pick<CloudOptions, 'points' | 'epsilon' | 'shadows' | 'display'> {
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

for (const option of [...MATERIAL_FLAGS, UNIT_FLAG, ...TRACE_FLAGS, ...LAYER_FLAGS]) render.addOption(option);

async function run(flags: RenderFlags): Promise<void> {
  const start = performance.now();
  // three.js comes with the EXR writer, and would slow down the start of every other command.
  const { PICTURE_WRITERS } = await import('../formats/pictures');
  const write = PICTURE_WRITERS[await checkOutput(flags.out, Object.keys(PICTURE_WRITERS))];
  const [source] = await readModels([flags.model], flags);
  const geometry = await geometryFrom(flags.geometry ?? BUNDLED_MESH.path, flags);

  const { points, seed, epsilon, shadows, display, scale, theta, phi, gamma } = flags;
  const lighting = flags.environment === 'white' ? 'white' : 'directional';
  const [width, height] = flags.size;
  const { gpu, picture, seconds, warnings } = await withTools(async (tools) => {
    const scene: CloudScene = {
      geometry,
      bound: await bind(source, flags, tools),
      scale,
      light: { theta, phi },
      cloud: { points, seed, epsilon, lighting, shadows, display, samples: flags.spp },
      camera: { position: flags.camera, target: [0, 0, 0], fov: flags.fov },
      width,
      height,
    };
    const page = await tools.gpu();
    const exposure = flags.exposure ?? DEFAULT_EXPOSURE[lighting];
    return { gpu: page.gpu, ...(await page.run('renderCloud', { scene, tone: { exposure, gamma } })) };
  });
  const setup = (performance.now() - start) / 1000 - seconds;

  printWarnings(warnings);
  await writeAtomically(flags.out, await write(picture));
  const result = {
    seconds: { setup, render: seconds },
    gpu,
    cached: geometry.origin === 'cache',
    warnings: [...source.warnings, ...geometry.warnings, ...warnings],
  };
  printResult(flags.json, result, `Wrote ${flags.out}, rendered in ${seconds.toFixed(2)} s on ${gpu}`);
}

async function bind(source: ModelSource, flags: RenderFlags, tools: Tools): Promise<CloudScene['bound']> {
  const material = materialFrom(flags);
  if (source.kind === 'analytic') return { model: source.model, parameters: source.parameters, material };
  if (source.kind === 'measured') return { table: measuredTable(source.profile), material };
  const medium = await mediumFrom(flags);
  const tallies = await traceReference(medium, 'fine', { ...flags, theta: 0 }, await tools.tracer(flags));
  return {
    table: referenceTable(tallies, selectionOf(flags.multipleOnly ?? false)),
    material: boundaryOf(medium),
  };
}
