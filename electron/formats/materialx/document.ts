/** A MaterialX document with its includes, and the connections between its nodes. */
import { dirname } from 'node:path';
import type { FileRef } from '../../../core/bridge';
import { InputError } from '../../../core/errors';
import { errorAt, type MaterialSource } from '../materials/source';
import { parseXml, type XmlElement } from '../materials/xml';

/** An element in use. In the graph that implements a node definition, `instance` is the node that it stands for. */
export interface Node {
  element: XmlElement;
  instance?: Node;
}

/** Versions before 1.38 also have parameters, and bind a shader's inputs in its material. */
export const INPUT_TAGS = ['input', 'parameter', 'bindinput'];

const named = (elements: XmlElement[], name: string): XmlElement | undefined =>
  elements.find(({ attributes }) => attributes.name === name);

export function categoryOf({ tag, attributes }: XmlElement): string {
  return tag === 'shaderref' ? (attributes.node ?? tag) : tag;
}

/** The attribute of the nearest element that has it, as `colorspace` and `fileprefix` are scoped. */
export function inherited(element: XmlElement | undefined, attribute: string): string | undefined {
  return element && (element.attributes[attribute] || inherited(element.parent, attribute));
}

export class MaterialXDocument {
  /** The children of the root and of the roots that it includes, but for node definitions. Each keeps its own root as its parent. */
  readonly elements: XmlElement[] = [];
  private readonly definitions: XmlElement[] = [];

  constructor(readonly source: MaterialSource) {}

  async parse(
    text: string,
    parents = [this.source.file],
    file?: FileRef,
    includer?: XmlElement,
  ): Promise<void> {
    const root = parseXml(text, file);
    if (root.tag !== 'materialx')
      throw new InputError(`its root is <${root.tag}>, not <materialx>`, file?.name);
    root.attributes.colorspace ??= includer?.attributes.colorspace;
    for (const child of root.children) {
      if (child.tag !== 'xi:include') {
        (child.tag === 'nodedef' ? this.definitions : this.elements).push(child);
        continue;
      }
      const folders = parents.map(({ path }) => dirname(path)).toReversed();
      const included = await this.source.include(child.attributes.href ?? '', child, parents, folders);
      if (included) await this.parse(included.text, [...parents, included.file], included.file, root);
    }
  }

  /** A node's input, or else the default in its definition, if the document has that. */
  inputOf({ element, instance }: Node, name: string): Node | undefined {
    const inputIn = (owner?: XmlElement): XmlElement | undefined =>
      named(owner?.children.filter(({ tag }) => INPUT_TAGS.includes(tag)) ?? [], name);
    const input = inputIn(element) ?? inputIn(this.definitionOf(element));
    return input && { element: input, instance };
  }

  /** The graph that implements a node, if the document defines that node. */
  graphOf(node: XmlElement): XmlElement | undefined {
    const name = this.definitionOf(node)?.attributes.name;
    if (name === undefined) return undefined;
    const owner = this.elements.find(
      ({ attributes, tag }) => /^(nodegraph|implementation)$/.test(tag) && attributes.nodedef === name,
    );
    return owner?.tag === 'implementation' ? named(this.elements, owner.attributes.nodegraph ?? '') : owner;
  }

  /** What a port is connected to: a node, a graph's output, or an input of its graph's interface. */
  upstreamOf({ element: port, instance }: Node): Node | undefined {
    const { nodename, nodegraph, output, interfacename } = port.attributes;
    const scope = port.tag === 'output' ? port.parent : port.parent?.parent;
    const required = (element: XmlElement | undefined, what: string): XmlElement => {
      if (!element) throw errorAt(port, `there is no ${what}`);
      return element;
    };
    const siblings = scope?.tag === 'nodegraph' ? scope.children : this.elements;
    if (interfacename) {
      const own = scope && this.inputOf({ element: scope, instance }, interfacename);
      const input = own ?? (instance && this.inputOf(instance, interfacename));
      if (!input) throw errorAt(port, `its graph has no input named '${interfacename}'`);
      return input;
    }
    if (nodegraph) {
      const graph = required(
        named([...siblings, ...this.elements], nodegraph),
        `nodegraph named '${nodegraph}'`,
      );
      return {
        element: required(outputOf(graph, output), `output '${output ?? ''}' in ${nodegraph}`),
        instance,
      };
    }
    const name = nodename || output;
    if (!name) return undefined;
    const node = { element: required(named(siblings, name), `node named '${name}'`), instance };
    const graph = this.graphOf(node.element);
    const result = graph && outputOf(graph, output);
    return result ? { element: result, instance: node } : node;
  }

  private definitionOf(node: XmlElement): XmlElement | undefined {
    const { nodedef, type } = node.attributes;
    const all = this.definitions.filter(({ attributes }) => attributes.node === categoryOf(node));
    return (
      named(all, nodedef ?? '') ?? all.find((each) => outputOf(each)?.attributes.type === type) ?? all.at(0)
    );
  }
}

function outputOf({ children }: XmlElement, name?: string): XmlElement | undefined {
  const outputs = children.filter(({ tag }) => tag === 'output');
  return name ? named(outputs, name) : outputs.at(0);
}
