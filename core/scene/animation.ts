/** glTF's node animation (glTF 2.0, section 3.11 and appendix C). */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { upperBound } from '../numbers';

export const ANIMATED_PROPERTIES = ['translation', 'rotation', 'scale'] as const;
type Property = (typeof ANIMATED_PROPERTIES)[number];

export interface Channel {
  node: number;
  property: Property;
  interpolation: 'STEP' | 'LINEAR' | 'CUBICSPLINE';
  times: Float32Array;
  /** The keyframe values. A cubic spline has three for each time: the in-tangent, the value and the out-tangent. */
  values: Float32Array;
}

export interface Clip {
  name: string;
  duration: number;
  channels: Channel[];
}

export interface Rig {
  /** The nodes, each after its parent. A root's `parent` is −1. */
  nodes: (Record<Property, number[]> & { parent: number })[];
  clips: Clip[];
}

/**
 * With no clip chosen, the first plays along with each later one that animates other targets, because some exporters
 * write one clip for each object.
 */
function playedChannels({ clips }: Rig, chosen?: number): { channels: Channel[]; duration: number } {
  const played = new Map<string, Channel>();
  const target = ({ node, property }: Channel): string => `${node} ${property}`;
  let duration = 0;
  for (const clip of chosen === undefined ? clips : clips.slice(chosen, chosen + 1)) {
    if (clip.channels.some((channel) => played.has(target(channel)))) continue;
    for (const channel of clip.channels) played.set(target(channel), channel);
    duration = Math.max(duration, clip.duration);
  }
  return { channels: [...played.values()], duration };
}

export function durationOf(rig: Rig, clip?: number): number {
  return playedChannels(rig, clip).duration;
}

function valueAt({ property, interpolation, times, values }: Channel, time: number): number[] {
  const size = property === 'rotation' ? 4 : 3;
  const stored = (index: number): number[] => [...values.subarray(size * index, size * (index + 1))];
  const next = Math.min(upperBound(times, time), times.length - 1);
  const key = time >= times[next] ? next : Math.max(next - 1, 0);
  const span = times[next] - times[key];
  const t = span > 0 ? (time - times[key]) / span : 0;
  if (interpolation === 'STEP') return stored(key);
  if (interpolation === 'LINEAR') {
    const [from, to] = [stored(key), stored(next)];
    return size === 4
      ? new Quaternion().fromArray(from).slerp(new Quaternion().fromArray(to), t).toArray()
      : from.map((value, k) => value + t * (to[k] - value));
  }
  const [from, outTangent, inTangent, to] = [3 * key + 1, 3 * key + 2, 3 * next, 3 * next + 1].map(stored);
  const eased = t * t * (3 - 2 * t);
  return from.map(
    (value, k) =>
      value + eased * (to[k] - value) + span * t * (1 - t) * ((1 - t) * outTangent[k] - t * inTangent[k]),
  );
}

/** Each node's world matrix, in the file's coordinates. Animations loop, and no `time` gives the rest pose. */
export function nodeMatrices(rig: Rig, time?: number, clip?: number): Matrix4[] {
  const nodes = rig.nodes.map((node) => ({ ...node }));
  if (time !== undefined) {
    const { channels, duration } = playedChannels(rig, clip);
    // Times are stored in single precision, so the end may fall just short of the number that it stands for.
    const within = duration > 0 && Math.fround(time) > duration ? time % duration : time;
    for (const channel of channels) nodes[channel.node][channel.property] = valueAt(channel, within);
  }
  const matrices: Matrix4[] = [];
  for (const { parent, translation, rotation, scale } of nodes) {
    const quaternion = new Quaternion().fromArray(rotation).normalize();
    const local = new Matrix4().compose(
      new Vector3().fromArray(translation),
      quaternion,
      new Vector3().fromArray(scale),
    );
    matrices.push(parent < 0 ? local : local.premultiply(matrices[parent]));
  }
  return matrices;
}
