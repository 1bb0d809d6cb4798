/** Runs a model's own GLSL on lists of inputs. */
import type { BoundModel } from '../../../core/bridge';
import { Cancelled, InputError } from '../../../core/errors';
import { type Model, uniformName } from '../../../core/language/model';
import { valueOf } from '../../../core/language/parameters';
import { radians } from '../../../core/numbers';
import type { ReflectanceFunction } from '../../../core/optics/inversion';
import { PROFILE_RADII, RadialProfile } from '../../../core/optics/profile';
import { DEFAULT_SESSION } from '../../../core/session/session';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dataTexture, floatTarget } from '../gpu/textures';

const QUERY_COLUMNS = 128;

export function modelUniforms({ model, material, parameters }: BoundModel): Uniforms {
  const own = model.parameters.map((parameter) => [uniformName(parameter), valueOf(parameter, parameters)]);
  return {
    SigmaA: material.sigmaA,
    SigmaS: material.sigmaS,
    G: material.g,
    IOR: material.ior,
    ...Object.fromEntries(own),
  };
}

/** Both arrays have four numbers for each query; see shaders/model/evaluate.frag.glsl. */
async function run(
  gpu: Gpu,
  bound: BoundModel,
  queries: Float32Array,
  reflectance: boolean,
): Promise<Float32Array> {
  const { model } = bound;
  const texture = dataTexture(queries, QUERY_COLUMNS);
  const target = floatTarget(QUERY_COLUMNS, texture.image.height);
  try {
    const shader = { fragment: 'model/evaluate.frag', defines: { REFLECTANCE: reflectance }, model };
    gpu.draw(shader, { ...modelUniforms(bound), queries: texture }, target);
    const values = (await gpu.readFloats(target)).subarray(0, queries.length);
    if (values.some((value, index) => index % 4 === 3 && value === 0)) {
      throw new InputError(
        'its loops run longer than the graphics driver allows; one may never end',
        model.file,
      );
    }
    return values;
  } finally {
    texture.dispose();
    target.dispose();
  }
}

/** Rd on a plane, at each `[x, y]` from where light enters. The light leans towards +x by `theta` degrees. RGBA. */
export function evaluateOnPlane(
  gpu: Gpu,
  bound: BoundModel,
  places: [number, number][],
  theta = 0,
): Promise<Float32Array> {
  const queries = new Float32Array(4 * places.length);
  const toLight = [Math.sin(radians(theta)), Math.cos(radians(theta))];
  for (const [index, place] of places.entries()) queries.set([...place, ...toLight], 4 * index);
  return run(gpu, bound, queries, false);
}

/** Rd's mean around the point of entry, at each radius. */
export async function evaluateRings(
  gpu: Gpu,
  bound: BoundModel,
  radii: ArrayLike<number>,
  theta = 0,
): Promise<(ring: number, channel: number) => number> {
  const around = bound.model.attributes.includes('radial') ? 1 : 8;
  const places = Array.from({ length: around * radii.length }, (_, index): [number, number] => {
    const [radius, angle] = [radii[Math.floor(index / around)], (2 * Math.PI * (index % around)) / around];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const values = await evaluateOnPlane(gpu, bound, places, theta);
  return (ring, channel) => {
    let sum = 0;
    for (let index = around * ring; index < around * (ring + 1); index++) sum += values[4 * index + channel];
    return sum / around;
  };
}

export async function tabulateProfile(gpu: Gpu, bound: BoundModel, theta = 0): Promise<RadialProfile> {
  return new RadialProfile(await evaluateRings(gpu, bound, PROFILE_RADII, theta));
}

export function reflectanceFunction(gpu: Gpu, bound: BoundModel): ReflectanceFunction {
  return (albedos) => run(gpu, bound, albedos, true);
}

/** Rejects with the driver's complaint, at the user's line. */
export async function compileModel(gpu: Gpu, model: Model): Promise<void> {
  const bound = { model, material: DEFAULT_SESSION.material, parameters: {} };
  await evaluateOnPlane(gpu, bound, [[1, 0]]).catch((error: unknown) => {
    if (!(error instanceof Cancelled)) throw error;
    throw new InputError('the graphics driver was reset while running it; a loop may never end', model.file);
  });
}
