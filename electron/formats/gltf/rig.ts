/** A glTF scene's nodes, animations and skins. */
import type { Animation, Document, Node } from '@gltf-transform/core';
import { Matrix4 } from 'three';
import { InputError } from '../../../core/errors';
import { ANIMATED_PROPERTIES, type Channel, type Clip, type Rig } from '../../../core/scene/animation';
import type { Part } from '../../../core/scene/assets';
import { defaultScene, type PlacedPrimitive } from './instances';
import { valuesOf } from './primitive';

export class GltfRig {
  readonly rig: Rig;
  private readonly indices = new Map<Node, number>();

  constructor(document: Document) {
    const nodes: Rig['nodes'] = [];
    const root = document.getRoot();
    // A joint may lie outside the scene.
    const queue = root.listNodes().filter((node) => !node.getParentNode());
    for (const node of queue) {
      const parent = node.getParentNode();
      this.indices.set(node, nodes.length);
      nodes.push({
        parent: parent ? this.indexOf(parent) : -1,
        translation: node.getTranslation(),
        rotation: node.getRotation(),
        scale: node.getScale(),
      });
      for (const child of node.listChildren()) queue.push(child);
    }
    const animations = defaultScene(document) ? root.listAnimations() : [];
    this.rig = { nodes, clips: animations.map((animation, k) => this.clipOf(animation, k)) };
  }

  /** A part's joints and bind matrices. `toPrimitive` transforms the unit-sized mesh to the primitive's coordinates. */
  jointsOf({ node, skin, instance }: PlacedPrimitive, toPrimitive: Matrix4): Part['joints'] {
    if (!skin)
      return node && [{ node: this.indexOf(node), bind: instance.clone().multiply(toPrimitive).toArray() }];
    const binds = valuesOf(skin.getInverseBindMatrices());
    if (binds && binds.length < 16 * skin.listJoints().length)
      throw new InputError('a skin has fewer bind matrices than joints');
    return skin.listJoints().map((joint, k) => ({
      node: this.indexOf(joint),
      bind: (binds ? new Matrix4().fromArray(binds, 16 * k) : new Matrix4()).multiply(toPrimitive).toArray(),
    }));
  }

  private indexOf(node: Node): number {
    const number = this.indices.get(node);
    if (number === undefined) throw new InputError('a node is its own ancestor');
    return number;
  }

  private clipOf(animation: Animation, index: number): Clip {
    const name = animation.getName().slice(0, 200) || `Animation ${index + 1}`;
    const channels = animation.listChannels().flatMap((channel): Channel[] => {
      const [node, sampler] = [channel.getTargetNode(), channel.getSampler()];
      const property = ANIMATED_PROPERTIES.find((each) => each === channel.getTargetPath());
      if (!node || !sampler || !property) return [];
      const [times, values] = [valuesOf(sampler.getInput()), valuesOf(sampler.getOutput())];
      const interpolation = sampler.getInterpolation();
      const perTime = (property === 'rotation' ? 4 : 3) * (interpolation === 'CUBICSPLINE' ? 3 : 1);
      if (!times?.length || values?.length !== perTime * times.length)
        throw new InputError(`the animation ${name} does not have one value for each of its times`);
      if (
        !values.every(Number.isFinite) ||
        !times.every((time, k) => time >= (times[k - 1] ?? -Infinity) && time < Infinity)
      )
        throw new InputError(`the animation ${name} has times out of order, or numbers that are not finite`);
      return [{ node: this.indexOf(node), property, interpolation, times, values }];
    });
    return {
      name,
      channels,
      duration: channels.reduce((end, { times }) => Math.max(end, times[times.length - 1]), 0),
    };
  }
}
