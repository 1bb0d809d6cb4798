import type { DataTexture } from 'three';
import type { BrdfTable } from '../../../core/brdf/measured';
import type { Uniforms } from '../gpu/gpu';
import { dataTexture } from '../gpu/textures';

// One texture serves every context. No view owns it, so it is freed when its table is no longer held anywhere.
const textures = new WeakMap<BrdfTable, DataTexture>();
const unused = new FinalizationRegistry<DataTexture>((texture) => texture.dispose());

/** The uniforms of shaders/brdf/measured.glsl. */
export function brdfTableUniforms(table: BrdfTable): Uniforms {
  let texture = textures.get(table);
  if (!texture) {
    texture = dataTexture(table.values);
    textures.set(table, texture);
    unused.register(table, texture);
  }
  return { brdfTable: texture, brdfTableSize: table.size };
}
