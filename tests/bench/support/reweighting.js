/** node reweighting.js JSON: prints, for each change, the time of a reweighted curve and of a fresh one with the same error. */
import { FINE_BIN_EDGES } from '../../../core/transport/radial-bins';
import { STORED_EXITS } from '../../../core/transport/reference';
import { reweight } from '../../../core/transport/reweighting';
import { PhotonRun, refine } from '../../../core/transport/run';
import { powerIn } from '../../../core/transport/tally';
import { CPU_BATCH_STEPS } from '../../../core/transport/tracer';
import { traceWithKernel } from '../../../core/transport/wasm-tracer';
import { loadKernel } from '../../../electron/services/kernel';
import { mean } from '../../support/pictures';
import { timed, typical } from './report';

const { layer, reach } = JSON.parse(process.argv[2]);
const kernel = loadKernel();
const tracer = {
  slots: 1,
  batchSteps: CPU_BATCH_STEPS,
  trace: (batch) => Promise.resolve(traceWithKernel(kernel, batch)),
};

async function traced(changed, seed, storedExits) {
  const run = new PhotonRun({ layers: [changed], above: 1, below: 1, theta: 0 }, 0, {
    seed,
    bins: 'fine',
    storedExits,
  });
  for await (const _ of refine([run], tracer, 1e6));
  return run;
}

const edges = Array.from({ length: 41 }, (_, ring) =>
  FINE_BIN_EDGES.findIndex((edge) => edge >= (reach * ring) / 40),
);
const curveOf = (tally) =>
  edges
    .slice(1)
    .flatMap((to, k) => (to > edges[k] ? [powerIn(tally, { side: 'reflectance' }, edges[k], to)] : []));
const varianceOf = (curve) => mean(curve.map(({ value, error }) => (error / value) ** 2));

const { paths } = await traced(layer, 1, STORED_EXITS);
const results = [];
for (const [change, changed] of Object.entries({
  'σa up by a quarter': { ...layer, sigmaA: 1.25 * layer.sigmaA },
  'σs up by a quarter': { ...layer, sigmaS: 1.25 * layer.sigmaS },
})) {
  const quick = await typical(() => timed(() => reweight(paths, changed, 'fine')), 9);
  const fresh = await timed(() => traced(changed, 2, 0));
  const [a, b] = [curveOf(quick.result), curveOf(fresh.result.tally)];
  const deviations = a.map(({ value, error }, k) => (value - b[k].value) / Math.hypot(error, b[k].error));
  results.push({
    change,
    seconds: quick.seconds,
    freshSeconds: (fresh.seconds * varianceOf(b)) / varianceOf(a),
    relativeError: Math.sqrt(varianceOf(a) + varianceOf(b)),
    deviation: Math.sqrt(mean(deviations.map((each) => each ** 2))),
  });
}
console.log(JSON.stringify(results));
