import { Command } from 'commander';
import { hasCloud } from '../../core/geometry/sampled-mesh';
import type { RenderJob } from '../../core/job/job';
import { inputsOf } from '../../core/job/job-of';
import { isMonteCarlo } from '../../core/monte-carlo/samples';
import { formatNumber } from '../../core/numbers';
import type { Session } from '../../core/session/session';
import { isTraced, reads, type View, VIEW_NAMES, VIEWS } from '../../core/views';
import { withBackends } from './backends';
import { choiceFlag } from './flags';
import { reportSkin, skinWarnings } from './material-flags';
import { MODEL_FLAG } from './models';
import { addWarnings, checkOutput, printResult } from './output';
import { type Context, openContext } from './picture/context';
import { renderSphereOnCpu } from './picture/cpu-sphere';
import { PICTURE_EXTENSIONS, PICTURE_FLAGS, type PictureFlags, typedFlags } from './picture/flags';
import { checkFlags } from './picture/idle-flags';
import { modelsPatch } from './picture/models';
import { patchOf, unlimitedSamples } from './picture/patch';
import { loadJob } from './picture/resources';
import { runOf } from './picture/run-record';

interface RenderFlags extends PictureFlags {
  out: string;
  view?: View;
}

export const render = new Command('render')
  .description('Render one view')
  .argument('[session]', 'A .bsx file, the name of an example, or a glTF file with its materials')
  .requiredOption('--out <file>', '.exr or .pfm for linear radiance, .png as displayed')
  .addOption(choiceFlag('--view <view>', "Which widget's picture", VIEW_NAMES).default('cloud'))
  .addOption(MODEL_FLAG)
  .action(run);

for (const option of PICTURE_FLAGS) render.addOption(option);

async function run(name: string | undefined, parsed: RenderFlags, command: Command): Promise<void> {
  const start = performance.now();
  // three.js comes with the EXR writer, and would slow down the start of every other command.
  const { writeRun } = await import('../formats/images/runs');
  const flags = typedFlags(parsed, command);
  const extension = await checkOutput(flags.out, PICTURE_EXTENSIONS);

  const { job, session, gpu, picture, seconds, noise, samples, warnings } = await withBackends(
    async (backends) => {
      const context = await openContext(name, flags, backends);
      const { file } = context;
      const prepared = await prepare(flags.view ?? file?.view ?? (file?.world ? 'scene' : 'cloud'), context);
      const page = await backends.gpu();
      const task = {
        job: prepared.job,
        tone: prepared.session.tone,
        budget: { noise: flags.noise, seconds: flags.seconds },
      };
      const isOnCpu = reads(prepared.job.view, 'sphere.backend') && prepared.job.sphere.backend === 'cpu';
      const drawn = await (isOnCpu
        ? renderSphereOnCpu(task, backends.cpu(flags.threads), page)
        : page.run('render', task));
      addWarnings(context.warnings, [...skinWarnings(flags), ...drawn.warnings]);
      return { ...drawn, ...prepared, gpu: page.gpu, warnings: context.warnings };
    },
  );
  const setup = (performance.now() - start) / 1000 - seconds;

  await writeRun(flags.out, extension, picture, runOf(job, session, samples), flags.seed !== undefined);
  const result = {
    seconds: { setup, render: seconds },
    ...(isMonteCarlo(job) && { noise: noise ?? null, samples }),
    gpu,
    cached: hasCloud(job.geometry) && job.geometry.origin === 'cache',
    ...reportSkin(job.material, flags.json),
    warnings,
  };
  const noiseText = noise === undefined ? '' : `, with ${formatNumber(100 * noise, 2)}% noise`;
  printResult(
    flags.json,
    result,
    `Wrote ${flags.out}, rendered in ${seconds.toFixed(2)} s on ${gpu}${noiseText}`,
  );
}

/** Returns the job, and the patched session that it was made from. */
async function prepare(view: View, context: Context): Promise<{ job: RenderJob; session: Session }> {
  const { flags, session, warnings } = context;
  const settings = await patchOf(view, context);
  const inputs = inputsOf(session, { view, patch: settings });
  addWarnings(warnings, checkFlags([inputs], context));

  const patch = {
    ...settings,
    ...(VIEWS[view].isMonteCarlo(inputs.session) && unlimitedSamples(flags)),
    ...(await modelsPatch({ needsModel: inputs.needsModel, takesCoat: !isTraced(view) }, context)),
  };
  const job = await loadJob({ view, patch }, context);
  const isAnimated = Object.values(job.assets).some((asset) => asset?.rig?.clips.length);
  if (isTraced(view) && !isAnimated && (flags.time || flags.clip !== undefined))
    addWarnings(warnings, [
      `--${flags.time ? 'time' : 'clip'}: it has no effect, since nothing in the scene is animated`,
    ]);
  return { job, session: inputsOf(session, { view, patch }).session };
}
