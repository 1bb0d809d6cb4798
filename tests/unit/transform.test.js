import { Matrix4, PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { scaleBarOf } from '../../core/scale-bar';
import { axesOnScreen, localAxes, moved, rotated, scaled, WORLD_AXES } from '../../core/scene/transform';
import { framed, lookAlong, orbit } from '../../core/session/camera';

const START = { position: [0.13, 0.27, -0.4], rotation: [0, 0, 0], size: [1, 2, 3] };
const CAMERA = { position: [3, 2, 4], target: [0.5, 0, 0], fov: 30 };

test('a move snaps only the coordinates that it changes, and stays within the limits', () => {
  expect(moved(START, [0.2, 0, 0], WORLD_AXES, 0.1).position).toEqual([0.3, 0.27, -0.4]);
  expect(moved(START, [0.2, 0, 0]).position).toEqual([0.33, 0.27, -0.4]);
  expect(moved(START, [0, 1e9, 0]).position).toEqual([0.13, 1e4, -0.4]);
  const turned = { ...START, position: [0, 0, 0], rotation: [0, 0, 45] };
  const { position } = moved(turned, [0.3, 0.3, 0], localAxes(turned), 0.5);
  expect(position).toEqual([0.3535534, 0.3535534, 0]);
});

test('a rotation composes with the present one, and gives the angles that a user would type', () => {
  expect(rotated(START, [0, 1, 0], 120).rotation).toEqual([0, 120, 0]);
  expect(rotated({ ...START, rotation: [0, 75, 0] }, [0, 1, 0], 15).rotation).toEqual([0, 90, 0]);
  const axis = new Vector3(1, 2, -2).normalize();
  const start = { ...START, rotation: [20, -50, 110] };
  const turn = new Matrix4().makeRotationAxis(axis, 2);
  for (const [k, after] of localAxes(rotated(start, axis.toArray(), 360 / Math.PI)).entries()) {
    const expected = new Vector3(...localAxes(start)[k]).applyMatrix4(turn);
    // Each of three angles is rounded to 1e-4°.
    expect(expected.distanceTo(new Vector3(...after))).toBeLessThan(3e-6);
  }
});

test('a size stays positive, and a quad light stays square', () => {
  expect(scaled(START, [1.1, 1, -1]).size).toEqual([1.1, 2, 1e-4]);
  expect(scaled({ ...START, size: 0.5 }, [1, 1, 0.4]).size).toBe(0.2);
});

test('the arrow keys follow the axes as the camera sees them', () => {
  const seenFrom = (position) =>
    axesOnScreen(WORLD_AXES, { position, target: [0, 0, 0] }).map(({ direction }) =>
      direction.map((value) => value + 0).join(),
    );
  expect(seenFrom([0.5, 1, -3])).toEqual(['-1,0,0', '0,1,0', '0,0,-1']);
  expect(seenFrom([0, 3, 0])).toEqual(['1,0,0', '0,0,-1', '0,1,0']);
});

test.each([0.4, 1, 3])('framed points fill 90% of a picture of aspect %f', (aspect) => {
  // prettier-ignore
  const points = [[4, 1, 0], [6, -1, 1], [5, 2, -3], [4.5, 0, 0.5]];
  const { position, target } = framed(CAMERA, points, aspect);
  const camera = new PerspectiveCamera(CAMERA.fov, aspect);
  camera.position.set(...position);
  camera.lookAt(...target);
  camera.updateMatrixWorld();
  const projected = points.map((point) => new Vector3(...point).project(camera));
  expect(Math.max(...projected.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]))).toBeCloseTo(0.9, 9);
  expect(camera.getWorldDirection(new Vector3()).angleTo(new Vector3(-2.5, -2, -4))).toBeLessThan(1e-7);
});

test('a second look along an axis is from the other side, and the camera can orbit away from a pole', () => {
  const above = lookAlong({ ...CAMERA, position: [0.5, 0, 2] }, [0, 1, 0]);
  expect([above.position, lookAlong(above, [0, 1, 0]).position]).toEqual([
    [0.5, 2, 0],
    [0.5, -2, 0],
  ]);
  expect(orbit(above, 0, -Math.PI / 2).position[2]).toBeCloseTo(2, 9);
});

test('a scale bar is the longest of 1, 2 and 5 that fits', () => {
  // At 90° and a distance of 1, a picture of 200 pixels is 2 units high, so 100 pixels are one unit.
  const camera = { position: [0, 0, 1], target: [0, 0, 0], fov: 90 };
  for (const [scale, length] of [
    [0.0019, 0.001],
    [4.9, 2],
    [30, 20],
    [99, 50],
    [1001, 1000],
  ]) {
    const { millimetres, pixels } = scaleBarOf(camera, scale, 200, 100);
    expect(millimetres).toBeCloseTo(length, 12);
    expect(pixels).toBeCloseTo((100 * length) / scale, 9);
  }
});
