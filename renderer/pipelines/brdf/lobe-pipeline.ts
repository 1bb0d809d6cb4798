import {
  BufferAttribute,
  type BufferGeometry,
  CircleGeometry,
  Color,
  CylinderGeometry,
  PlaneGeometry,
  Quaternion,
  Vector3,
  type WebGLRenderTarget,
} from 'three';
import { reflectAbout, sanitizeBrdfValue, sphericalDirection, warpHalfAngle } from '../../../core/brdf/lobe';
import { lobeRadius } from '../../../core/brdf/plots';
import { dot, times, type Vec3 } from '../../../core/geometry/vector';
import type { ModelInstance } from '../../../core/job/job';
import { radians } from '../../../core/numbers';
import { luminance, rgb } from '../../../core/optics/rgb';
import type { BrdfView } from '../../../core/session/brdf-view';
import type { Camera } from '../../../core/session/camera';
import type { Gpu } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { RenderTargetCache } from '../gpu/render-target-cache';
import { floatTarget } from '../gpu/textures';
import { probe } from '../model/evaluate';
import type { Pipeline, RenderUpdate, Size } from '../pipeline';
import { perspective } from '../view-matrices';

export interface LobeJob extends Size {
  instance: ModelInstance;
  color: string;
  view: BrdfView;
}

const [RINGS, SPOKES] = [128, 96];
const SHADER = { vertex: 'brdf/lobe.vert', fragment: 'brdf/lobe.frag' };
const COLORS = { ground: '#24272d', light: '#f0e442', mirror: '#cc79a7', normal: '#979da8' };

export function lobeCamera(position: Vec3): Camera {
  return { position, target: [0, 0.3, 0], fov: 30 };
}

/** Converts from the BRDF's Z-up frame to the picture's, which has Y up and the light on the left. */
const toYUp = ([x, y, z]: Vec3): Vec3 => [-x, z, y];

/** The lobe's mesh, scaled to a length of 1. Vertices crowd around the mirror direction, where a lobe is sharpest. */
async function lobeGeometry(gpu: Gpu, { instance, view }: LobeJob, toLight: Vec3): Promise<BufferGeometry> {
  const viewDirections = Array.from({ length: (RINGS + 1) * (SPOKES + 1) }, (_, k) => {
    const phi = (2 * Math.PI * (k % (SPOKES + 1))) / SPOKES;
    const horizon =
      0.5 + Math.atan2(dot(toLight, sphericalDirection(Math.PI / 2, phi)), toLight[2]) / Math.PI;
    const fraction = Math.floor(k / (SPOKES + 1)) / RINGS;
    return reflectAbout(
      toLight,
      sphericalDirection(
        0.995 * horizon * (warpHalfAngle(fraction) + (fraction ** 3 * Math.PI) / 2) * 0.5,
        phi,
      ),
    );
  });
  const values = await probe(
    gpu,
    instance,
    viewDirections.map((toEye) => [toLight, toEye]),
  );
  const radii = viewDirections.map((_, k) =>
    lobeRadius(
      luminance(rgb((c) => sanitizeBrdfValue(values[4 * k + c]))) * (view.timesCosine ? toLight[2] : 1),
      view.logarithmic,
    ),
  );
  const longest = Math.max(...radii) || 1;
  const geometry = new PlaneGeometry(1, 1, SPOKES, RINGS);
  geometry.setAttribute(
    'position',
    new BufferAttribute(
      Float32Array.from(viewDirections.flatMap((toEye, k) => toYUp(times(toEye, radii[k] / longest)))),
      3,
    ),
  );
  geometry.computeVertexNormals();
  return geometry;
}

function rod(along: Vec3): BufferGeometry {
  const rotation = new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), new Vector3(...toYUp(along)));
  return new CylinderGeometry(0.004, 0.004, 1.15, 8).translate(0, 0.575, 0).applyQuaternion(rotation);
}

/** Draws a BRDF as a 3D polar plot, with rods for the light, the mirror direction and the normal. */
export class LobePipeline implements Pipeline<LobeJob> {
  private readonly lobe = new Memo<Promise<BufferGeometry>>(
    (made) => void made.then(dispose, () => undefined),
  );
  private readonly targetCache: RenderTargetCache<WebGLRenderTarget>;

  constructor(private readonly gpu: Gpu) {
    this.targetCache = new RenderTargetCache(gpu, ({ width, height }) =>
      floatTarget(width, height, { depthBuffer: true }),
    );
  }

  async *render(job: LobeJob): AsyncGenerator<RenderUpdate> {
    const { instance, view, color } = job;
    const toLight = sphericalDirection(radians(view.theta), radians(view.phi));
    const inputs = [
      instance.model,
      instance.parameters,
      instance.material.ior,
      view.theta,
      view.phi,
      view.timesCosine,
      view.logarithmic,
    ];
    const lobe = await this.lobe.get(inputs, () => lobeGeometry(this.gpu, job, toLight));
    const picture = (this.targetCache.shown = this.targetCache.of(job));
    const camera = {
      eye: view.eye,
      worldToClip: perspective(lobeCamera(view.eye), job, [0, 0], [0.02, 200]),
    };
    const draw = (geometry: BufferGeometry, tint: string): void =>
      this.gpu.draw(SHADER, { ...camera, tint: new Color(tint), isGround: tint === COLORS.ground }, picture, {
        geometry,
      });

    this.gpu.clear(picture);
    draw(lobe, color);
    const guides = {
      ground: new CircleGeometry(1.005, 96).rotateX(Math.PI / 2),
      light: rod(toLight),
      mirror: rod(reflectAbout(toLight, [0, 0, 1])),
      normal: rod([0, 0, 1]),
    };
    for (const [name, geometry] of Object.entries(guides)) {
      draw(geometry, COLORS[name as keyof typeof guides]);
      geometry.dispose();
    }
    yield { progress: 1, picture, warnings: [] };
  }

  dispose(): void {
    this.lobe.dispose();
    this.targetCache.dispose();
  }
}
