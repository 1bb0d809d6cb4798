"""A mesh in white light or under a sun, in Cycles, once for each of two seeds. It is filled with a volume, or has an exported material."""
import json
import math
import os
import runpy
import sys
import tempfile
import time

import bpy
from mathutils import Vector

with open(sys.argv[-1]) as file:
    task = json.load(file)
scene = bpy.context.scene
for name in ("Light", "Cube"):
    bpy.data.objects.remove(bpy.data.objects[name])
mesh = bpy.data.meshes.new("mesh")
mesh.from_pydata(task["vertices"], [], task["faces"])
body = bpy.data.objects.new("body", mesh)
bpy.context.collection.objects.link(body)
body.select_set(True)

if "script" in task:
    runpy.run_path(task["script"])
else:
    body.active_material = bpy.data.materials.new("volume")
    body.active_material.use_nodes = True
    nodes, link = body.active_material.node_tree.nodes, body.active_material.node_tree.links.new
    kinds = ["BsdfGlass", "VolumeScatter", "VolumeAbsorption", "AddShader"]
    glass, scatter, absorb, both = (nodes.new("ShaderNode" + kind) for kind in kinds)
    glass.inputs["IOR"].default_value, glass.inputs["Roughness"].default_value = task["ior"], 0
    glass.inputs["Color"].default_value = (1, 1, 1, 1)
    most = max(task["sigmaS"] + task["sigmaA"])
    scatter.inputs["Color"].default_value = [each / most for each in task["sigmaS"]] + [1]
    absorb.inputs["Color"].default_value = [1 - each / most for each in task["sigmaA"]] + [1]
    for socket, volume in enumerate((scatter, absorb)):
        volume.inputs["Density"].default_value = most
        link(volume.outputs[0], both.inputs[socket])
    link(glass.outputs[0], nodes["Material Output"].inputs["Surface"])
    link(both.outputs[0], nodes["Material Output"].inputs["Volume"])

sky = 0 if "sun" in task else 1
scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (sky, sky, sky, 1)
if "sun" in task:
    sun = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    sun.data.energy, sun.data.angle = 1, math.radians(task["sun"]["diameter"])
    sun.rotation_euler = Vector(task["sun"]["direction"]).to_track_quat("Z", "Y").to_euler()
    bpy.context.collection.objects.link(sun)
scene.camera.location, scene.camera.rotation_euler = task["camera"]["position"], (0, 0, 0)
scene.camera.data.angle = math.radians(task["camera"]["fov"])
scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
scene.render.resolution_x = scene.render.resolution_y = task["size"]
scene.render.image_settings.file_format = "OPEN_EXR"
cycles = scene.cycles
cycles.pixel_filter_type, cycles.sample_clamp_indirect, cycles.blur_glossy = "BOX", 0, 0
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.max_bounces = cycles.volume_bounces = cycles.transmission_bounces = cycles.glossy_bounces = cycles.diffuse_bounces = 1024


def render(seed, samples):
    cycles.seed, cycles.samples = seed, samples
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = os.path.join(folder, "walk.exr")
        start = time.perf_counter()
        bpy.ops.render.render(write_still=True)
        seconds = time.perf_counter() - start
        return {"seconds": seconds, "picture": {"linear": bpy.data.images.load(scene.render.filepath).pixels[:]}}


# The first render builds the tree, which the others keep.
render(0, 1)
print("RESULT", json.dumps([render(seed, task["samples"]) for seed in (1, 2)]))
