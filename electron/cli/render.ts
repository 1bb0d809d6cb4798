import { Command } from 'commander';
import { InputError } from '../../core/errors';
import { length, type Vec3 } from '../../core/geometry/vector';
import { MAX_PICTURE_SIDE } from '../../core/limits';
import type { Scene } from '../../core/scene';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { defaultExposure } from '../../core/session/lighting';
import { QUANTITIES } from '../../core/session/quantities';
import { CLOUD_DISPLAYS, DEFAULT_SESSION, SHADOW_MODES } from '../../core/session/session';
import { type SphereSums, traceSphere } from '../../core/sphere/rounds';
import { VIEW_NAMES } from '../../core/views';
import { ANY_NUMBER, choiceFlag, flag, MATERIAL_FLAGS, numberFlag, parseRgb } from './flags';
import { MODEL_FLAG, UNIT_FLAG } from './models';
import { checkOutput, printResult, printWarnings, withProgress } from './output';
import { LAYER_FLAGS, TRACE_FLAGS } from './reference';
import { type SceneFlags, sceneFrom } from './render-scene';
import { runOf } from './render-run';
import { adoptSession } from './render-session';
import { openSession, WORLD_FLAGS } from './render-world';
import { type Tools, withTools } from './tools';

interface RenderFlags extends SceneFlags {
  exposure?: number;
  gamma: number;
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

export const render = new Command('render')
  .description('Render one view')
  .argument('[session]', 'A .bsx file, the name of an example, or a glTF file with its materials')
  .requiredOption('--out <file>', '.exr or .pfm for linear radiance, .png as displayed')
  .addOption(choiceFlag('--view <view>', "Which widget's picture", Object.keys(VIEW_NAMES)).default('cloud'))
  .option('--geometry <shape|file>', 'sphere, box, a mesh or a point cloud (default: the bundled flame)')
  .option(
    '--environment <name|file>',
    'In place of the directional light: none, white, a bundled map, or an .hdr or .exr file',
    'none',
  )
  .option('--occlusion', 'Let the object shadow itself from the environment')
  .addOption(numberFlag('--directions <n>', QUANTITIES.directions).default(defaults.directions))
  .addOption(numberFlag('--rotation <deg>', QUANTITIES.rotation).default(0))
  .option('--no-background', 'Leave the environment out of the background')
  .option('--filter <image>', 'Shine the directional light through a PNG or JPEG file, or checker')
  .option('--single-scattering', 'Add light that scatters once to the cloud')
  .option('--reduced-radiance', 'Add the environment as it is seen through the cloud')
  .addOption(
    choiceFlag('--sampling <how>', "Of the model's sphere", ['importance', 'uniform']).default('importance'),
  )
  .option(
    '--surface <name|file>',
    'none for scattered light alone, smooth, a bundled BRDF or a .brdf file (default: smooth for the scene, else none)',
  )
  .addOption(
    flag('--camera <x,y,z>', 'A pinhole looking at the origin', parseCamera).default(DEFAULT_CAMERA.position),
  )
  .addOption(numberFlag('--fov <deg>', QUANTITIES.fov).default(DEFAULT_CAMERA.fov))
  .addOption(flag('--size <WxH>', 'In pixels', parseSize).default([640, 480], '640x480'))
  .addOption(numberFlag('--spp <n>', QUANTITIES.sphereSamples))
  .addOption(numberFlag('--points <n>', QUANTITIES.points))
  .addOption(numberFlag('--epsilon <e>', QUANTITIES.epsilon).default(defaults.epsilon))
  .addOption(choiceFlag('--shadows <mode>', 'Shadow lookups', SHADOW_MODES).default(defaults.shadows))
  .addOption(choiceFlag('--display <what>', 'What to draw', CLOUD_DISPLAYS).default(defaults.display))
  .addOption(numberFlag('--exposure <stops>', QUANTITIES.exposure))
  .addOption(numberFlag('--gamma <gamma>', QUANTITIES.gamma).default(tone.gamma))
  .addOption(MODEL_FLAG)
  .action(run);

for (const option of [...MATERIAL_FLAGS, UNIT_FLAG, ...TRACE_FLAGS, ...LAYER_FLAGS, ...WORLD_FLAGS])
  render.addOption(option);

async function run(session: string | undefined, flags: RenderFlags, command: Command): Promise<void> {
  const start = performance.now();
  // three.js comes with the EXR writer, and would slow down the start of every other command.
  const { writeRun } = await import('../formats/images/runs');
  const extension = await checkOutput(flags.out, ['.exr', '.pfm', '.png']);
  const warnings: string[] = [];
  const opened = session === undefined ? undefined : await openSession(session, warnings);
  if (opened) adoptSession(command, opened.session);
  const given = (key: string): boolean => command.getOptionValueSource(key) === 'cli';
  const { scene, gpu, picture, seconds } = await withTools(async (tools) => {
    const built = await sceneFrom(flags, { tools, warnings, opened, given });
    const page = await tools.gpu();
    const tracing = performance.now();
    const traced = await traceOnCpu(built, tools, flags.threads);
    const cpuSeconds = (performance.now() - tracing) / 1000;
    const exposure = flags.exposure ?? defaultExposure(built.lighting);
    const drawn = await page.run('render', { scene: built, tone: { exposure, gamma: flags.gamma }, traced });
    printWarnings(drawn.warnings);
    warnings.push(...drawn.warnings);
    return { scene: built, gpu: page.gpu, picture: drawn.picture, seconds: cpuSeconds + drawn.seconds };
  });
  const setup = (performance.now() - start) / 1000 - seconds;

  await writeRun(flags.out, extension, picture, runOf(scene, flags.seed), given('seed'));
  const result = {
    seconds: { setup, render: seconds },
    gpu,
    cached: scene.view === 'cloud' && scene.geometry.origin === 'cache',
    warnings,
  };
  printResult(flags.json, result, `Wrote ${flags.out}, rendered in ${seconds.toFixed(2)} s on ${gpu}`);
}

function traceOnCpu(scene: Scene, tools: Tools, threads?: number): Promise<SphereSums | undefined> {
  return withProgress(async (show) => {
    if (scene.view !== 'sphere-reference' || scene.sphere.backend !== 'cpu') return undefined;
    let last: SphereSums | undefined;
    for await (const { progress, result } of traceSphere(scene, tools.cpu(threads))) {
      show({ stage: 'Tracing the sphere', fraction: progress });
      last = result;
    }
    return last;
  });
}
