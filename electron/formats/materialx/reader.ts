/** Finds the shaders of a MaterialX document that have a scattering medium. */
import type { FileRef } from '../../../core/bridge';
import { MAX_NESTING, MAX_PARTS, requireAtMost } from '../../../core/limits';
import type { ReadFile } from '../../services/files';
import type { ContentOf } from '../content';
import { MaterialSource, statedUnitIn } from '../materials/source';
import type { XmlElement } from '../materials/xml';
import { decodeText } from '../text';
import { categoryOf, MaterialXDocument, type Node } from './document';
import { ShaderInputs } from './inputs';
import { isMisspelt, subsurfaceBsdfOf, subsurfaceOf, SURFACES, transmissionOf, volumeOf } from './shaders';

const SHADERS = [...SURFACES.keys(), 'subsurface_bsdf', 'anisotropic_vdf'];

export async function readMaterialX(
  bytes: Uint8Array,
  file: FileRef,
  readOther: ReadFile,
): Promise<ContentOf<'materials'>> {
  const [text, source] = [decodeText(bytes), new MaterialSource(file, readOther)];
  const document = new MaterialXDocument(source);
  await document.parse(text);
  for (const { shader, name } of shadersOf(document)) {
    const { element } = shader;
    const surface = SURFACES.get(categoryOf(element));
    const inputsOf = (node: Node, notes: string[]): ShaderInputs =>
      new ShaderInputs(document, node, notes, surface?.colorSpace);
    if (surface) {
      for (const input of element.children)
        if (isMisspelt(input.attributes.name ?? '', surface))
          source.warn(input, `the unknown input '${input.attributes.name}' is ignored`);
      await source.add(name, element, (notes) => subsurfaceOf(inputsOf(shader, notes), surface));
      const own = source.has(name) ? `${name} transmission` : name;
      await source.add(own, element, (notes) => transmissionOf(inputsOf(shader, notes), surface));
    } else if (element.tag === 'subsurface_bsdf') {
      await source.add(name, element, (notes) => subsurfaceBsdfOf(inputsOf(shader, notes)));
    } else {
      await source.add(name, element, (notes) => {
        const top = dielectricOver(document, shader);
        return volumeOf(inputsOf(shader, notes), top && inputsOf(top, notes));
      });
    }
  }
  return source.content('materialx', statedUnitIn(text));
}

/** The shaders at the top and in graphs. One that implements a node definition counts for each use of that node. */
function shadersOf(document: MaterialXDocument): { shader: Node; name: string }[] {
  const found: { shader: Node; name: string }[] = [];
  const implementations = document.elements.flatMap(({ tag, attributes }) =>
    tag === 'implementation' ? [attributes.nodegraph] : [],
  );
  let visits = 0;
  const visit = (element: XmlElement, name: string, depth: number, instance?: Node): void => {
    requireAtMost(++visits, MAX_PARTS, 'nodes');
    requireAtMost(depth, MAX_NESTING, 'levels of nested graphs');
    const { tag, attributes } = element;
    const node = { element, instance };
    if (SHADERS.includes(categoryOf(element))) found.push({ shader: node, name });
    else if (
      tag === 'material' ||
      (tag === 'nodegraph' && !attributes.nodedef && !implementations.includes(attributes.name))
    )
      for (const child of element.children) visit(child, name, depth + 1, instance);
    else for (const child of document.graphOf(element)?.children ?? []) visit(child, name, depth + 1, node);
  };
  for (const element of document.elements) visit(element, materialNameOf(document, element), 0);
  return found;
}

/** The name of the material that has this shader or graph, or else its own. */
function materialNameOf(
  { elements }: MaterialXDocument,
  { tag, attributes: { name = tag } }: XmlElement,
): string {
  const material = elements.find(
    (each) =>
      each.tag === 'surfacematerial' &&
      each.children.some(({ attributes }) => (attributes.nodename ?? attributes.nodegraph) === name),
  );
  return material?.attributes.name ?? name;
}

function dielectricOver(document: MaterialXDocument, { element, instance }: Node): Node | undefined {
  const siblings = element.parent?.tag === 'nodegraph' ? element.parent.children : document.elements;
  const upstream = (layer: XmlElement, name: string): Node | undefined => {
    const input = document.inputOf({ element: layer, instance }, name);
    return input && document.upstreamOf(input);
  };
  return siblings
    .filter((each) => each.tag === 'layer' && upstream(each, 'base')?.element === element)
    .map((layer) => upstream(layer, 'top'))
    .find((top) => top?.element.tag === 'dielectric_bsdf');
}
