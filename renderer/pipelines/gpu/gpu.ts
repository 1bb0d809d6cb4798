import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  DoubleSide,
  FrontSide,
  GLSL3,
  GreaterDepth,
  InstancedBufferGeometry,
  LessEqualDepth,
  Mesh,
  NoBlending,
  Points,
  RawShaderMaterial,
  WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { Cancelled, InputError } from '../../../core/errors';
import type { Model } from '../../../core/language/model';
import { declaredName, sourceOf } from './copied-uniforms';
import { assembleShader, type Defines, shaderError } from './shader-source';

/** A shader program, named by paths in shaders/. Without a vertex shader, it is a full-screen pass. */
export interface Shader {
  fragment: string;
  vertex?: string;
  defines?: Defines;
  model?: Model;
  cullBackFaces?: boolean;
  /** Whether uniforms are copied into globals, which speeds up inner loops on llvmpipe; see copied-uniforms.ts. */
  copiesUniforms?: boolean;
  /** GLSL generated from the user's text, and the name that its compile errors are reported under. */
  generated?: { glsl: string; name: string };
}

export type Uniforms = Record<string, unknown>;

export interface DrawOptions {
  /** The geometry is drawn with a depth test: as triangles if it is indexed or instanced, else as points. */
  geometry?: BufferGeometry;
  /** `first` clears only the depth and the first texture, where that says which texels of the others count. */
  clear?: boolean | 'first';
  /** Only these rows are drawn. */
  rows?: [first: number, count: number];
  /** Only these columns are drawn. */
  columns?: [first: number, count: number];
  writeColor?: boolean;
  /**
   * A full-screen pass draws only where the target's depth buffer has a surface, or only where it has none. A software
   * renderer would shade the other pixels even if the shader discarded them.
   */
  only?: 'surface' | 'background';
  /** A full-screen pass writes its `gl_FragDepth`. */
  writesDepth?: boolean;
}

interface Program {
  material: RawShaderMaterial;
  /** The uniforms that the linked program reads, known after its first draw. One that is reported as unset is dropped. */
  activeUniforms?: string[];
}

/** Uniforms that every shader may read; see shaders/common/loop-limit.glsl. */
const COMMON_UNIFORMS: Uniforms = { loopProbe: 0 };

const MAX_SAMPLERS = 16;
// prettier-ignore
const SAMPLER_TYPES = [
  'SAMPLER_2D', 'SAMPLER_3D', 'SAMPLER_CUBE', 'SAMPLER_2D_ARRAY', 'SAMPLER_2D_SHADOW', 'SAMPLER_2D_ARRAY_SHADOW',
  'SAMPLER_CUBE_SHADOW', 'INT_SAMPLER_2D', 'INT_SAMPLER_3D', 'INT_SAMPLER_CUBE', 'INT_SAMPLER_2D_ARRAY',
  'UNSIGNED_INT_SAMPLER_2D', 'UNSIGNED_INT_SAMPLER_3D', 'UNSIGNED_INT_SAMPLER_CUBE', 'UNSIGNED_INT_SAMPLER_2D_ARRAY',
] as const;

/** Every edit of a model makes new programs, so the least recently used are evicted. */
const MAX_CACHED_PROGRAMS = 40;

/** The machine has no usable WebGL2. This error is never blamed on an input file. */
export class GpuUnavailable extends Error {}

/** One WebGL2 context, and the few things that pipelines ask of it. */
export class Gpu {
  readonly renderer: WebGLRenderer;
  /** Counts the first draws with a program, each of which may have waited for the compiler. */
  compiledPrograms = 0;
  /** Whether anything was drawn since the GPU was last waited for. */
  hasPendingDraws = false;
  private readonly gl: WebGL2RenderingContext;
  private readonly programs = new Map<string, Program>();
  private readonly camera = new Camera();
  /** It lies in the far plane, for the option `only`. */
  private readonly fullscreenTriangle = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(new Float32Array([-1, -1, 1, 3, -1, 1, -1, 3, 1]), 3))
    .setIndex([0, 1, 2]);
  private compilerLog?: string;
  private waits = 0;

  constructor(readonly canvas = document.createElement('canvas')) {
    const gl = canvas.getContext('webgl2', {
      antialias: false,
      depth: false,
      alpha: false,
      powerPreference: 'high-performance',
    });
    if (!gl)
      throw new GpuUnavailable(
        'WebGL2 is not available. Update the graphics driver, or turn on hardware acceleration.',
      );
    if (!gl.getExtension('EXT_color_buffer_float')) {
      throw new GpuUnavailable(
        'This graphics driver cannot render to floating-point textures, which every view needs.',
      );
    }
    this.gl = gl;
    this.renderer = new WebGLRenderer({ canvas, context: gl });
    this.renderer.autoClear = false;
    this.renderer.sortObjects = false;
    this.renderer.setClearColor(0, 0);
    this.renderer.debug.onShaderError = (_, program, vertex, fragment) => {
      const logs = [
        gl.getShaderInfoLog(fragment),
        gl.getShaderInfoLog(vertex),
        gl.getProgramInfoLog(program),
      ];
      this.compilerLog = logs.find((log) => log?.includes('ERROR')) ?? logs.join(' ');
    };
  }

  get driver(): string {
    const info = this.gl.getExtension('WEBGL_debug_renderer_info');
    return String(this.gl.getParameter(info ? info.UNMASKED_RENDERER_WEBGL : this.gl.RENDERER));
  }

  get isLost(): boolean {
    return this.gl.isContextLost();
  }

  /** Whether any work is waiting for draws to finish. */
  get isAwaited(): boolean {
    return this.waits > 0;
  }

  /** Throws if `side` exceeds the largest texture size. `what` names the thing that needs the texture. */
  requireSize(side: number, what: string): void {
    const limit = this.renderer.capabilities.maxTextureSize;
    if (side > limit)
      throw new InputError(`${what} is too large for this GPU, whose textures are at most ${limit} a side`);
  }

  /** A null target is the canvas. Every draw must set each uniform that its shader reads, with null for no texture. */
  draw(
    shader: Shader,
    uniforms: Uniforms,
    target: WebGLRenderTarget | null,
    options: DrawOptions = {},
  ): void {
    const { geometry, rows, columns, clear = false, writeColor = true, only, writesDepth = false } = options;
    const key =
      JSON.stringify([
        shader.fragment,
        shader.vertex,
        shader.defines,
        shader.cullBackFaces,
        shader.generated?.glsl,
      ]) + (shader.model?.glsl ?? '');
    const isNew = !this.programs.has(key);
    // An earlier program that did not link has left its error behind.
    if (isNew) this.gl.getError();
    if (isNew) this.compiledPrograms++;
    this.hasPendingDraws = true;
    const program = this.program(key, shader);
    const { material } = program;
    const given = { ...COMMON_UNIFORMS, ...uniforms };
    for (const [name, value] of Object.entries(given)) {
      if (value === undefined) continue;
      const uniform = (material.uniforms[name] ??= { value });
      uniform.value = value;
      if (shader.copiesUniforms) material.uniforms[sourceOf(name)] = uniform;
    }
    material.depthTest = geometry !== undefined || only !== undefined || writesDepth;
    material.depthFunc = only === 'surface' ? GreaterDepth : LessEqualDepth;
    material.depthWrite = only === undefined;
    material.colorWrite = writeColor;
    if (target) {
      target.scissorTest = (rows ?? columns) !== undefined;
      const [[left, width], [bottom, height]] = [columns ?? [0, target.width], rows ?? [0, target.height]];
      target.scissor.set(left, bottom, width, height);
    }

    const object =
      geometry && !geometry.index && !(geometry instanceof InstancedBufferGeometry)
        ? new Points(geometry, material)
        : new Mesh(geometry ?? this.fullscreenTriangle, material);
    object.frustumCulled = false;
    this.renderer.setRenderTarget(target);
    if (clear) this.renderer.clear(clear === true);
    if (clear === 'first') this.gl.clearBufferfv(this.gl.COLOR, 0, [0, 0, 0, 0]);
    this.renderer.render(object, this.camera);

    const { compilerLog } = this;
    if (compilerLog !== undefined) {
      this.compilerLog = undefined;
      this.release(key);
      throw this.isLost
        ? new Cancelled()
        : shaderError(compilerLog, shader.model?.file ?? shader.generated?.name);
    }
    if (!program.activeUniforms) {
      program.activeUniforms = this.activeUniforms(shader);
      this.checkSamplerCount(shader);
    }
    const unset = program.activeUniforms.filter((name) => given[name] === undefined);
    if (unset.length > 0) {
      // This fails a test, but must not stop a user's picture: some drivers count a uniform in dead code as active.
      console.error(`A draw of ${shader.fragment} did not set the uniforms ${unset.join(', ')}.`);
      program.activeUniforms = program.activeUniforms.filter((name) => !unset.includes(name));
    }
    if (isNew) this.requireSuccess(key, shader);
  }

  /** Clears to black with this alpha. */
  clear(target: WebGLRenderTarget, alpha = 0): void {
    target.scissorTest = false;
    this.renderer.setRenderTarget(target);
    this.renderer.setClearAlpha(alpha);
    this.renderer.clear();
    this.renderer.setClearAlpha(0);
  }

  clearDepth(target: WebGLRenderTarget): void {
    target.scissorTest = false;
    this.renderer.setRenderTarget(target);
    this.renderer.clearDepth();
  }

  /** Resolves once all that was drawn is done, without blocking the page. */
  async finish(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    await this.pollUntil(() => fence !== null && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.SIGNALED);
    gl.deleteSync(fence);
  }

  /** Whether any texel of `states` still has an alpha ≥ 0. `other` is a target of the same size, and is not changed. */
  async isIncomplete(
    states: WebGLRenderTarget,
    other: WebGLRenderTarget,
    rows?: DrawOptions['rows'],
  ): Promise<boolean> {
    const { gl } = this;
    const query = gl.createQuery();
    try {
      gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
      try {
        this.draw({ fragment: 'common/incomplete.frag' }, { states: states.texture }, other, {
          rows,
          writeColor: false,
        });
      } finally {
        gl.endQuery(gl.ANY_SAMPLES_PASSED);
      }
      await this.pollUntil(() => Boolean(gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE)));
      return Boolean(gl.getQueryParameter(query, gl.QUERY_RESULT));
    } finally {
      gl.deleteQuery(query);
    }
  }

  /** Fills `pixels` with RGBA, bottom row first. The target must not be drawn to until this resolves. */
  async read<Pixels extends Float32Array | Uint8Array>(
    target: WebGLRenderTarget,
    pixels: Pixels,
    attachment = 0,
  ): Promise<Pixels> {
    await this.finish();
    this.renderer.readRenderTargetPixels(
      target,
      0,
      0,
      target.width,
      target.height,
      pixels,
      undefined,
      attachment,
    );
    if (this.isLost) throw new Cancelled();
    return pixels;
  }

  readFloats(target: WebGLRenderTarget, attachment = 0): Promise<Float32Array> {
    return this.read(target, new Float32Array(4 * target.width * target.height), attachment);
  }

  /** Work that is waiting for this context rejects with `Cancelled`. */
  dispose(): void {
    this.renderer.dispose();
    if (!this.isLost) this.renderer.forceContextLoss();
  }

  private program(
    key: string,
    {
      fragment,
      vertex = 'common/screen.vert',
      defines,
      model,
      generated,
      cullBackFaces,
      copiesUniforms,
    }: Shader,
  ): Program {
    const program = this.programs.get(key) ?? {
      material: new RawShaderMaterial({
        glslVersion: GLSL3,
        vertexShader: assembleShader(vertex, defines),
        fragmentShader: assembleShader(fragment, defines, model, generated?.glsl, copiesUniforms),
        side: cullBackFaces ? FrontSide : DoubleSide,
        blending: NoBlending,
      }),
    };
    this.programs.delete(key);
    this.programs.set(key, program);
    if (this.programs.size > MAX_CACHED_PROGRAMS) this.release([...this.programs.keys()][0]);
    return program;
  }

  /** The active uniforms of the program that drew last. A lost context has none. */
  private activeUniformInfo(): WebGLActiveInfo[] {
    const { gl } = this;
    const program = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null;
    if (!program) return [];
    const count = Number(gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS));
    return Array.from({ length: count }, (_, k) => gl.getActiveUniform(program, k) ?? []).flat();
  }

  /** The active uniforms, by the names that a draw uses. */
  private activeUniforms({ copiesUniforms }: Shader): string[] {
    return this.activeUniformInfo()
      .map(({ name }) => name.replace(/\[0]$/, ''))
      .map((name) => (copiesUniforms ? declaredName(name) : name));
  }

  /** Software drivers allow more samplers than WebGL2 guarantees, so only this error makes a test fail over them. */
  private checkSamplerCount({ fragment }: Shader): void {
    const { gl } = this;
    const samplers = this.activeUniformInfo().filter(({ type }) =>
      SAMPLER_TYPES.some((name) => gl[name] === type),
    );
    const count = samplers.reduce((sum, { size }) => sum + size, 0);
    if (count > MAX_SAMPLERS)
      console.error(`${fragment} uses ${count} samplers, and a GPU may have only ${MAX_SAMPLERS}.`);
  }

  /**
   * Throws on a WebGL error: a refused draw does nothing, so work that waits for it would never end. `getError`
   * stalls the GPU, so only a program's first draw is checked.
   */
  private requireSuccess(key: string, { fragment }: Shader): void {
    const error = this.gl.getError();
    if (error === this.gl.NO_ERROR || this.isLost) return;
    this.release(key);
    throw new Error(
      error === this.gl.OUT_OF_MEMORY
        ? 'The GPU is out of memory. Try fewer points or a smaller picture.'
        : `The graphics driver refused to draw ${fragment}, with error ${error}.`,
    );
  }

  private release(key: string): void {
    this.programs.get(key)?.material.dispose();
    this.programs.delete(key);
  }

  private async pollUntil(isReady: () => boolean): Promise<void> {
    this.gl.flush();
    this.hasPendingDraws = false;
    do {
      this.waits++;
      // A browser slows the timers of a hidden window, and stops those of a closed one. The canvas may be in either.
      await new Promise((resolve) => {
        for (const owner of new Set([window, this.canvas.ownerDocument.defaultView]))
          owner?.setTimeout(resolve, 1);
      });
      this.waits--;
      if (this.isLost) throw new Cancelled();
    } while (!isReady());
  }
}
