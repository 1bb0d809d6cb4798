/** Runs the scene's own GLSL on lists of inputs. Every array has four numbers for each query. */
import type { BsdfQuery } from '../../../core/bridge';
import { add, normalize, times } from '../../../core/geometry/vector';
import type { Stage } from '../../../core/scene';
import { pixelRays } from '../../../core/session/camera';
import { DEFAULT_SESSION } from '../../../core/session/session';
import { type Selection, STRATEGIES } from '../../../core/world/world';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { dataTexture, floatTarget } from '../gpu/textures';
import type { PackedWorld } from './gpu-world';
import { materialRecord, RECORD_SIZES } from './records';

const COLUMNS = 64;

async function answer(
  gpu: Gpu,
  shader: Shader,
  uniforms: Uniforms,
  lists: Record<string, Float32Array>,
  count = 1,
): Promise<Float32Array[]> {
  const textures = Object.entries(lists).map(
    ([name, values]) => [name, dataTexture(values, COLUMNS)] as const,
  );
  const target = floatTarget(COLUMNS, textures[0][1].image.height, { count });
  try {
    gpu.draw(shader, { ...uniforms, ...Object.fromEntries(textures) }, target);
    const answers = [];
    while (answers.length < count)
      answers.push((await gpu.readFloats(target, answers.length)).slice(0, Object.values(lists)[0].length));
    return answers;
  } finally {
    for (const resource of [target, ...textures.map(([, texture]) => texture)]) resource.dispose();
  }
}

/** A direction's fourth number is the ray's reach. shaders/world/cast.frag.glsl says what comes back. */
export function castRays(
  gpu: Gpu,
  { features, uniforms }: PackedWorld,
  origins: Float32Array,
  directions: Float32Array,
): Promise<Float32Array[]> {
  return answer(gpu, { ...features, fragment: 'world/cast.frag' }, uniforms, { origins, directions }, 2);
}

/** `place` is from the lower left corner, as shares of the picture's sides. */
export async function pickAt(
  gpu: Gpu,
  world: PackedWorld,
  stage: Stage,
  [x, y]: [number, number],
): Promise<Selection | undefined> {
  const { corner, across, up } = pixelRays(stage.camera, stage);
  const direction = normalize(add(corner, add(times(across, x * stage.width), times(up, y * stage.height))));
  const [[object]] = await castRays(
    gpu,
    world,
    Float32Array.of(...stage.camera.position, 0),
    Float32Array.of(...direction, 1e9),
  );
  return object < 0 ? undefined : world.picks[object];
}

export async function inspectBsdf(
  gpu: Gpu,
  { material, strategy, queries, ...rest }: BsdfQuery,
): Promise<Float32Array> {
  const records = dataTexture(
    Float32Array.from(materialRecord(material, { filling: DEFAULT_SESSION.material, scale: 1 })),
  );
  try {
    const shader = { fragment: 'bsdf/inspect.frag', defines: { ...RECORD_SIZES, HAS_FACETS: true } };
    return (
      await answer(gpu, shader, { ...rest, records, strategy: STRATEGIES.indexOf(strategy) }, { queries })
    )[0];
  } finally {
    records.dispose();
  }
}
