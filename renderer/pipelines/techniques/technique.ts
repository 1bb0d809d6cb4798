import type { WebGLRenderTarget } from 'three';
import type { MeshJob } from '../../../core/job/job';
import { MAX_RANK } from '../../../core/session/technique';
import { CloudTargets } from '../cloud/cloud-targets';
import type { Uniforms } from '../gpu/gpu';
import type { Defines } from '../gpu/shader-source';
import type { EnvironmentLight } from '../lighting/environment';
import type { TechniqueMedium } from './technique-medium';

export class TechniqueTargets extends CloudTargets {
  /** The separable blur between its passes, for each rank. */
  readonly blurredRows = Array.from({ length: MAX_RANK }, (_, k) => this.target({ count: k + 1 }));
}

/** A full-screen pass. The last one has no target of its own, and writes ∫ Rd · E dA for each pixel. */
export interface Pass {
  fragment: string;
  defines: Defines;
  uniforms: Uniforms;
  target?: WebGLRenderTarget;
}

export interface PassInputs {
  job: MeshJob;
  medium: TechniqueMedium;
  frame: TechniqueTargets;
  light: EnvironmentLight;
}

/** What one real-time technique does between the G-buffer and the finished picture. It keeps its own tables. */
export interface Technique {
  /** Whether it reads the lit picture, which then needs a guard band. Otherwise it reads the curvature. */
  readonly isBlur: boolean;
  passes(inputs: PassInputs): Pass[];
  dispose(): void;
}
