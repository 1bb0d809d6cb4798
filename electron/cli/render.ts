import { Command } from 'commander';
import { isMonteCarlo } from '../../core/monte-carlo/samples';
import { formatNumber } from '../../core/numbers';
import { defaultExposure } from '../../core/session/lighting';
import { VIEW_NAMES } from '../../core/views';
import { choiceFlag } from './flags';
import { MODEL_FLAG } from './models';
import { checkOutput, printResult, printWarnings } from './output';
import { renderSphereOnCpu } from './render-cpu-sphere';
import { checkFlags, isMonteCarloView } from './render-flags';
import { PICTURE_EXTENSIONS, PICTURE_FLAGS, type PictureFlags, sppWithin } from './render-options';
import { runOf } from './render-run';
import { sceneFrom } from './render-scene';
import { sessionFlags } from './render-session';
import { openSession } from './render-world';
import { withTools } from './tools';

export const render = new Command('render')
  .description('Render one view')
  .argument('[session]', 'A .bsx file, the name of an example, or a glTF file with its materials')
  .requiredOption('--out <file>', '.exr or .pfm for linear radiance, .png as displayed')
  .addOption(choiceFlag('--view <view>', "Which widget's picture", Object.keys(VIEW_NAMES)).default('cloud'))
  .addOption(MODEL_FLAG)
  .action(run);

for (const option of PICTURE_FLAGS) render.addOption(option);

async function run(
  session: string | undefined,
  typed: PictureFlags & { out: string },
  command: Command,
): Promise<void> {
  const start = performance.now();
  // three.js comes with the EXR writer, and would slow down the start of every other command.
  const { writeRun } = await import('../formats/images/runs');
  const extension = await checkOutput(typed.out, PICTURE_EXTENSIONS);
  const warnings: string[] = [];
  const opened = session === undefined ? undefined : await openSession(session, warnings);
  const given = (key: string): boolean => command.getOptionValueSource(key) === 'cli';
  const flags = {
    ...typed,
    ...(opened && sessionFlags(opened.session, given, given('view') ? typed.view : undefined)),
  };
  const idle = Object.values(checkFlags(flags, given, opened));
  printWarnings(idle);
  warnings.push(...idle);
  if (isMonteCarloView(flags, opened)) flags.spp = sppWithin(flags, given('spp'));

  const { scene, gpu, picture, seconds, noise, samples } = await withTools(async (tools) => {
    const built = await sceneFrom(flags, { tools, warnings, opened, given });
    const page = await tools.gpu();
    const job = {
      tone: { exposure: flags.exposure ?? defaultExposure(built.lighting), gamma: flags.gamma },
      budget: { noise: flags.noise, seconds: flags.seconds },
    };
    const drawn = await (built.view === 'sphere-reference' && built.sphere.backend === 'cpu'
      ? renderSphereOnCpu({ ...job, scene: built }, tools.cpu(flags.threads), page)
      : page.run('render', { ...job, scene: built }));
    printWarnings(drawn.warnings);
    warnings.push(...drawn.warnings);
    return { ...drawn, scene: built, gpu: page.gpu };
  });
  const setup = (performance.now() - start) / 1000 - seconds;

  await writeRun(flags.out, extension, picture, runOf(scene, flags.seed, samples), given('seed'));
  const result = {
    seconds: { setup, render: seconds },
    ...(isMonteCarlo(scene) && { noise: noise ?? null, samples }),
    gpu,
    cached: scene.view === 'cloud' && scene.geometry.origin === 'cache',
    warnings,
  };
  const noiseText = noise === undefined ? '' : `, with ${formatNumber(100 * noise, 2)}% noise`;
  printResult(
    flags.json,
    result,
    `Wrote ${flags.out}, rendered in ${seconds.toFixed(2)} s on ${gpu}${noiseText}`,
  );
}
