/** Renders one of the app's scenes with three-gpu-pathtracer. */
import * as THREE from 'three';
import { GradientEquirectTexture, ShapedAreaLight, WebGLPathTracer } from 'three-gpu-pathtracer';

const color = (rgb) => new THREE.Color(...rgb);

function geometryOf(kind, mesh) {
  if (kind === 'box') return new THREE.BoxGeometry();
  if (kind === 'plane') return new THREE.PlaneGeometry().rotateX(-Math.PI / 2);
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(mesh.positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(mesh.normals, 3))
    .setIndex(mesh.indices);
}

/** With no roughness and an index of 1, its diffuse lobe is Lambert's. */
function materialOf({ kind, color: rgb, metallic, roughness }) {
  const finish =
    kind === 'matte'
      ? { roughness: 0, ior: 1.0001, specularIntensity: 0 }
      : { metalness: metallic, roughness };
  return new THREE.MeshPhysicalMaterial({ color: color(rgb), side: THREE.DoubleSide, ...finish });
}

function sceneOf({ objects, materials, lights, background }, mesh) {
  const scene = new THREE.Scene();
  for (const { shape, material, position, rotation, size } of objects) {
    const object = new THREE.Mesh(geometryOf(shape.kind, mesh), materialOf(materials[material]));
    object.position.set(...position);
    object.rotation.set(...rotation.map(THREE.MathUtils.degToRad), 'ZYX');
    object.scale.set(...size);
    scene.add(object);
  }
  for (const { color: rgb, intensity, size, position } of lights) {
    const light = new ShapedAreaLight(color(rgb), intensity, size, size);
    light.position.set(...position);
    scene.add(light.rotateX(-Math.PI / 2));
  }
  scene.background = color(background);
  if (background.some(Boolean)) {
    scene.environment = new GradientEquirectTexture(16);
    Object.assign(scene.environment, { topColor: scene.background, bottomColor: scene.background }).update();
  }
  return scene;
}

/** The first run includes building and compiling, and the second compiling again. */
globalThis.traceWithPeer = async ({ world, mesh, camera: view, size, bounces, runs }) => {
  const camera = new THREE.PerspectiveCamera(view.fov, 1, 0.001, 100);
  camera.position.set(...view.position);
  camera.lookAt(...view.target);
  const scene = sceneOf(world, mesh);
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(size, size);

  let start = performance.now();
  const tracer = Object.assign(new WebGLPathTracer(renderer), {
    bounces,
    renderDelay: 0,
    renderToCanvas: false,
  });
  tracer.tiles.set(1, 1);
  tracer.setScene(scene, camera);
  const results = [];
  for (const samples of runs) {
    while (tracer.samples < samples) {
      tracer.renderSample();
      if (tracer.isCompiling) await new Promise((resolve) => setTimeout(resolve, 1));
    }
    const linear = new Float32Array(4 * size * size);
    renderer.readRenderTargetPixels(tracer.target, 0, 0, size, size, linear);
    results.push({ seconds: (performance.now() - start) / 1000, picture: { linear: [...linear] } });
    // By default all pixels share their random numbers, and even the picture's mean wanders. 0 is its own PCG.
    tracer._pathTracer.material.setDefine('RANDOM_TYPE', 0);
    tracer.reset();
    start = performance.now();
  }
  return results;
};
