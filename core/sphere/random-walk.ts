/** The reference sphere's random walk on the CPU. shaders/sphere/reference.frag.glsl is the GPU version. */
import { add, dot, normalize, times, type Vec3 } from '../geometry/vector';
import { lightAt, type LightList } from '../lighting/environment';
import { clamp } from '../numbers';
import { fresnelReflectance } from '../optics/fresnel';
import { sampleHenyeyGreenstein } from '../optics/phase';
import { pcgHash, seededRandom } from '../random';
import { WOS_START_MARGINS } from '../transport/constants';
import { estimateCausticLight, evalRefractedLight, type SphereInterior } from './light-sampling';
import type { SphereSetup } from './setup';

/** Russian roulette, with a survival probability of ½, applies below a throughput of this times the albedo. */
export const ROULETTE_THRESHOLD = 0.3;

export interface SphereBatch {
  setup: SphereSetup;
  /** The lights, of which each path samples one uniformly. */
  lights: LightList;
  rotation: number;
  width: number;
  rows: [first: number, count: number];
  samples: [first: number, count: number];
}

type Random = () => number;

/** Traces a batch. For each pixel, RGB is the sum of its samples and alpha the number of paths that hit the sphere. */
export function traceSphereBatch({
  setup,
  lights,
  rotation,
  width,
  rows,
  samples,
}: SphereBatch): Float32Array {
  const sums = new Float32Array(4 * width * rows[1]);
  const list = Array.from({ length: lights.powers.length / 4 }, (_, index) =>
    lightAt(lights, index, rotation),
  );
  for (let pixel = 0; pixel < width * rows[1]; pixel++) {
    const [x, y] = [pixel % width, rows[0] + Math.floor(pixel / width)];
    const random = seededRandom(pcgHash(pcgHash(pcgHash(setup.seed) ^ samples[0]) ^ (y * width + x)));
    for (let path = 0; path < 3 * samples[1]; path++) {
      const ray = normalize(
        add(setup.corner, add(times(setup.across, x + random()), times(setup.up, y + random()))),
      );
      const nearest = add(setup.eye, times(ray, -dot(setup.eye, ray)));
      const cosine = Math.sqrt(1 - dot(nearest, nearest));
      if (!(cosine > 0 && -dot(setup.eye, ray) > cosine)) continue;
      const { toLight, power } = list[Math.floor(random() * list.length)];
      sums[4 * pixel + (path % 3)] +=
        power[path % 3] *
        randomWalk(setup, path % 3, toLight, add(nearest, times(ray, -cosine)), ray, random);
      sums[4 * pixel + 3]++;
    }
  }
  return sums;
}

function randomWalk(
  { eta, g, channels }: SphereSetup,
  channel: number,
  toLight: Vec3,
  entry: Vec3,
  ray: Vec3,
  random: Random,
): number {
  const { extinction, albedo, causticProbability, wosMargin, wosDecay } = channels[channel];
  const cosIncident = -dot(ray, entry);
  const exitTransmittance = (1 - fresnelReflectance(cosIncident, eta)) / (eta * eta);
  if (exitTransmittance === 0 || albedo === 0) return 0;

  const interior: SphereInterior = { toLight, eta, g, extinction };
  // The position and the direction are updated in place, which halves the time of a step.
  const p = entry;
  const d = add(
    times(ray, 1 / eta),
    times(entry, cosIncident / eta - Math.sqrt(1 - (1 - cosIncident * cosIncident) / (eta * eta))),
  );
  // The first segment's light sample uses a forced collision, or a thin medium would be very noisy.
  const collisionProbability = -Math.expm1(2 * extinction * dot(p, d));
  let radiance =
    albedo *
    collisionProbability *
    evalRefractedLight(
      interior,
      add(p, times(d, -Math.log1p(-random() * collisionProbability) / extinction)),
      d,
    );
  for (let throughput = 1, isFirst = true, isotropic = false; ; isFirst = false) {
    const distanceToBoundary = 1 - Math.sqrt(dot(p, p));
    if (isotropic && distanceToBoundary > WOS_START_MARGINS * wosMargin) {
      const decay = (distanceToBoundary - wosMargin) * wosDecay;
      move(p, sampleHenyeyGreenstein([0, 0, 1], 0, random(), random()), distanceToBoundary - wosMargin);
      throughput *= decay > 0 ? decay / Math.sinh(decay) : 1;
    } else {
      const ahead = -dot(p, d);
      const tMax = ahead + Math.sqrt(Math.max(ahead * ahead + 1 - dot(p, p), 0));
      const probability = isFirst ? 1 : causticProbability;
      if (random() < probability)
        radiance +=
          (throughput *
            albedo *
            extinction *
            estimateCausticLight(interior, p, d, tMax, random(), random())) /
          probability;
      const freePath = -Math.log(1 - random()) / extinction;
      move(p, d, Math.min(freePath, tMax));
      if (freePath >= tMax) {
        if (random() >= fresnelReflectance(Math.abs(dot(p, d)), 1 / eta) || tMax < 1e-7) break;
        move(d, p, (-2 * dot(p, d)) / dot(p, p));
        isotropic = false;
        continue;
      }
      const neeProbability = isFirst
        ? 0
        : lightSamplingProbability(albedo * extinction * distanceToLight(p, toLight));
      if (neeProbability === 1 || random() < neeProbability)
        radiance += (throughput * albedo * evalRefractedLight(interior, p, d)) / neeProbability;
      const u = random();
      sampleHenyeyGreenstein(d, g, u, random());
      const ratio = (1 - Math.abs(g) * (1 - 2 * u)) / (1 + Math.abs(g));
      isotropic = wosMargin < 1 && random() < ratio * ratio * ratio;
      throughput *= albedo;
    }
    if (throughput >= ROULETTE_THRESHOLD * albedo) continue;
    if (random() < 0.5) break;
    throughput *= 2;
  }
  return exitTransmittance * radiance;
}

/** The distance from `p` to the lit hemisphere of the surface. */
function distanceToLight(p: Vec3, toLight: Vec3): number {
  const below = Math.min(dot(p, toLight), 0);
  const across = 1 - Math.sqrt(Math.max(dot(p, p) - below * below, 0));
  return Math.sqrt(across * across + below * below);
}

/**
 * The probability of next-event estimation at a collision. It is most of a step's cost, and contributes
 * little at a large optical depth from the lit surface.
 */
function lightSamplingProbability(opticalDepth: number): number {
  return clamp(3 / (1 + opticalDepth * opticalDepth), 0.03, 1);
}

function move(p: Vec3, d: Vec3, distance: number): void {
  for (let axis = 0; axis < 3; axis++) p[axis] += distance * d[axis];
}
