/** A USD stage (usda, usdc or usdz) at its earliest time, as one mesh with +Y up. */
import { Matrix4 } from 'three';
import type { FileRef } from '../../../core/bridge';
import { InputError } from '../../../core/errors';
import { MAX_NODE_DEPTH, MAX_PARTS, requireAtMost } from '../../../core/limits';
import { LENGTH_UNITS } from '../../../core/profiles/measured';
import type { ReadFile } from '../../services/files';
import type { ContentOf } from '../content';
import { reportingDamage } from '../damage';
import { MeshMerger, type PolygonMesh } from '../meshes/merger';
import { LayerFiles } from './files';
import { polygonsOf } from './geometry';
import { SPECIFIERS } from './layer';
import { Materials } from './materials';
import type { Prim } from './prim';
import { Composer } from './stage';
import { instancesOf, transformOf } from './transforms';

const UNREAD_TYPES = new Set(['NurbsPatch', 'Points', 'TetMesh', 'Volume']);

export function readUsd(bytes: Uint8Array, file: FileRef, read: ReadFile): Promise<ContentOf<'mesh'>> {
  return reportingDamage(async () => {
    const files = new LayerFiles(file, read);
    const stack = await files.rootStack(bytes);
    const root = await new Composer(files).stage(stack);
    const { upAxis, metersPerUnit = 0 } = stack[0].specs.get('/') ?? {};
    const axes =
      upAxis === 'Z' ? new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1) : new Matrix4();

    // A proxy is a coarse stand-in for a viewport, so it is shown only if there is nothing else.
    let merger = new Traversal(files, axes, 'render').meshesUnder(root);
    if (merger.isEmpty) merger = new Traversal(files, axes, 'proxy').meshesUnder(root);
    const warnings = [...files.warnings];
    if (merger.isEmpty)
      throw new InputError(['it holds no visible mesh', ...warnings.slice(0, 1)].join('; '));
    const mmPerUnit =
      metersPerUnit > 0 && metersPerUnit < Infinity ? LENGTH_UNITS.m * metersPerUnit : undefined;
    return { kind: 'mesh', mesh: { ...merger.merged(), mmPerUnit }, warnings };
  });
}

/** Collects the visible surfaces that have the given purpose or none. */
class Traversal {
  private readonly merger = new MeshMerger();
  private readonly meshes = new Map<Prim, PolygonMesh | undefined>();
  private readonly materials: Materials;
  private visits = 0;

  constructor(
    private readonly files: LayerFiles,
    private readonly axes: Matrix4,
    private readonly purpose: string,
  ) {
    this.materials = new Materials(files);
  }

  meshesUnder(root: Prim): MeshMerger {
    this.visit(root, this.axes, 0);
    return this.merger;
  }

  private visit(prim: Prim, parent: Matrix4, depth: number): void {
    requireAtMost(depth, MAX_NODE_DEPTH, 'levels of nodes');
    requireAtMost(++this.visits, MAX_PARTS, 'parts');
    const purpose = prim.text('purpose') ?? 'default';
    if (prim.text('visibility') === 'invisible' || (purpose !== 'default' && purpose !== this.purpose))
      return;

    const matrix = transformOf(prim, parent, this.axes);
    if (prim.type === 'PointInstancer') {
      for (const instance of instancesOf(prim))
        this.visit(instance.prototype, instance.matrix.premultiply(matrix), depth + 1);
      return;
    }
    if (UNREAD_TYPES.has(prim.type)) this.files.warnings.add(`left out its prims of type ${prim.type}`);
    if (!this.meshes.has(prim)) this.meshes.set(prim, polygonsOf(prim, this.materials));
    const mesh = this.meshes.get(prim);
    if (mesh) this.merger.add(mesh, matrix);
    for (const child of prim.children.values()) if (isDefined(child)) this.visit(child, matrix, depth + 1);
  }
}

/** Whether a prim is drawn, unlike a class or a mere override. */
function isDefined({ opinions }: Prim): boolean {
  const specifiers = opinions.map(({ spec }) => SPECIFIERS[spec.specifier ?? 1]);
  return specifiers.find((specifier) => specifier !== 'over') === 'def';
}
