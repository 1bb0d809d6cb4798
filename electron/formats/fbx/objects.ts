/** The objects of an FBX file, with their properties and connections. FBX 6 identifies them by name, FBX 7 by number. */
import { InputError } from '../../../core/errors';
import type { Vec3 } from '../../../core/geometry/vector';
import { childOf, childrenOf, type FbxNode } from './nodes';

export class Properties {
  private readonly values = new Map<string, unknown[]>();

  /** `defaults` is the file's template for this kind of object. */
  constructor(
    node: FbxNode | undefined,
    private readonly defaults?: Properties,
  ) {
    for (const { props } of childrenOf(childOf(node, 'Properties70'), 'P'))
      this.values.set(String(props[0]), props.slice(4));
    for (const { props } of childrenOf(childOf(node, 'Properties60'), 'Property'))
      this.values.set(String(props[0]), props.slice(3));
  }

  get(name: string): unknown[] | undefined {
    return this.values.get(name) ?? this.defaults?.get(name);
  }

  number(name: string, fallback: number): number {
    const value = Number(this.get(name)?.[0]);
    return Number.isNaN(value) ? fallback : value;
  }

  vector(name: string): Vec3 | undefined {
    const values = this.get(name);
    return values && values.length >= 3
      ? [Number(values[0]), Number(values[1]), Number(values[2])]
      : undefined;
  }
}

export interface FbxObject {
  node: FbxNode;
  name: string;
  /** The subclass, such as Mesh or LimbNode for a Model. */
  type: string;
  properties: Properties;
  /** The objects connected to this one, each perhaps to one of its properties. */
  sources: { object: FbxObject; property?: string }[];
  /** A model's parent. */
  parent?: FbxObject;
}

export function objectsOf(root: FbxNode): FbxObject[] {
  const [list, connections] = [childOf(root, 'Objects'), childOf(root, 'Connections')];
  if (!list || !connections)
    throw new InputError(
      `it has no list of ${list ? 'connections' : 'objects'}, so it is cut short, or older than FBX 6`,
    );
  const templates = new Map(
    childrenOf(childOf(root, 'Definitions'), 'ObjectType').map((type) => [
      String(type.props[0]),
      new Properties(childOf(type, 'PropertyTemplate')),
    ]),
  );

  const objects = new Map<string, FbxObject>();
  for (const node of list.nodes) {
    const [name = '', type = ''] = node.props.slice(-2).map(String);
    const properties = new Properties(node, templates.get(node.name));
    objects.set(String(node.props[0]), {
      node,
      name: name.replace(/^\w*::/, ''),
      type,
      properties,
      sources: [],
    });
  }
  for (const { props } of connections.nodes) {
    const [kind, from, to, property] = props.map(String);
    const [object, target] = [objects.get(from), objects.get(to)];
    if (!object || !target || kind[0] !== 'O') continue;
    target.sources.push({ object, property });
    if (kind === 'OO' && target.node.name === 'Model') object.parent = target;
  }
  return [...objects.values()];
}

/** The objects of one class, such as Material, that are connected to this one, in the file's order. */
export function sourcesOf({ sources }: FbxObject, className: string): FbxObject[] {
  return sources.map(({ object }) => object).filter(({ node }) => node.name === className);
}
