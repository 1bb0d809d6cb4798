/** An FBX scene, binary or text, as one mesh with +Y up. */
import { InputError } from '../../../core/errors';
import { countOf } from '../../../core/numbers';
import { LENGTH_UNITS } from '../../../core/profiles/measured';
import type { ContentOf } from '../content';
import { reportingDamage } from '../damage';
import { MeshMerger } from '../meshes/merger';
import { posed } from './deformers';
import { polygonsOf } from './geometry';
import { Materials } from './materials';
import { childOf, type FbxNode, parseFbx, textOf } from './nodes';
import { type FbxObject, objectsOf, Properties, sourcesOf } from './objects';
import { axesOf, product, Transforms } from './transforms';

export function readFbx(bytes: Uint8Array): Promise<ContentOf<'mesh'>> {
  return reportingDamage(() => sceneOf(parseFbx(bytes)));
}

function sceneOf(root: FbxNode): ContentOf<'mesh'> {
  const objects = objectsOf(root);
  const settings = new Properties(
    childOf(root, 'GlobalSettings') ?? childOf(childOf(root, 'Objects'), 'GlobalSettings'),
  );
  const creator = textOf(childOf(root, 'FBXHeaderExtension'), 'Creator');
  const materials = new Materials(objects, creator.startsWith('Blender'));
  const [axes, transforms, merger] = [axesOf(settings), new Transforms(), new MeshMerger()];

  const models = objects.filter(({ node }) => node.name === 'Model');
  const meshes = models.flatMap((model) =>
    // In FBX 6, a model holds its own mesh.
    [model, ...sourcesOf(model, 'Geometry')]
      .filter(({ node }) => childOf(node, 'PolygonVertexIndex'))
      .map((geometry) => ({ model, geometry })),
  );
  const shown = meshes.filter(({ model }) => isShown(model));
  for (const { model, geometry } of shown.length > 0 ? shown : meshes) {
    const own = materials.of(model);
    const rest = polygonsOf(geometry.node, own.materials, own.uvSet);
    const { mesh, matrix } = posed(rest, geometry, model, transforms);
    merger.add(mesh, product(axes, matrix));
  }

  const surfaces = models.filter(({ type }) => /^(Trim)?Nurbs?(Surface)?$|^Patch$/.test(type)).length;
  const skipped = `${countOf(surfaces, 'NURBS surface')}; export polygons instead`;
  if (merger.isEmpty)
    throw new InputError(`it holds no polygon mesh${surfaces > 0 ? `, only ${skipped}` : ''}`);
  const unit = settings.number('UnitScaleFactor', 0);
  return {
    kind: 'mesh',
    mesh: { ...merger.merged(), mmPerUnit: unit > 0 && unit < Infinity ? LENGTH_UNITS.cm * unit : undefined },
    warnings: surfaces > 0 ? [`left out ${skipped}`] : [],
  };
}

/** Of a group of levels of detail, only the first and finest is shown. */
function isShown(model: FbxObject): boolean {
  const { parent, properties } = model;
  if (parent?.type === 'LodGroup') return sourcesOf(parent, 'Model')[0] === model;
  return properties.number('Visibility', 1) !== 0;
}
