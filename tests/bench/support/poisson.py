"""Blender's Poisson-disk sampling, with the least distance tuned to give the wanted number of points."""
import array
import json
import sys
import time

import bpy

with open(sys.argv[-1]) as file:
    task = json.load(file)
mesh = bpy.data.meshes.new("mesh")
mesh.from_pydata(task["vertices"], [], task["faces"])
body = bpy.data.objects.new("body", mesh)
bpy.context.collection.objects.link(body)

group = bpy.data.node_groups.new("scatter", "GeometryNodeTree")
for sockets in (group.inputs, group.outputs):
    sockets.new("NodeSocketGeometry", "Geometry")
kinds = ["NodeGroupInput", "GeometryNodeDistributePointsOnFaces", "GeometryNodePointsToVertices", "NodeGroupOutput"]
nodes = [group.nodes.new(kind) for kind in kinds]
for earlier, later in zip(nodes, nodes[1:]):
    group.links.new(earlier.outputs[0], later.inputs[0])
scatter = nodes[1]
scatter.distribute_method = "POISSON"
body.modifiers.new("scatter", "NODES").node_group = group

density = task["points"] / sum(face.area for face in mesh.polygons)
scatter.inputs["Density Max"].default_value = task["candidates"] * density
distance, times = 0.75 / density**0.5, []
for _ in range(4):
    scatter.inputs["Distance Min"].default_value = distance
    start = time.perf_counter()
    points = body.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices
    times.append(time.perf_counter() - start)
    distance *= (len(points) / task["points"]) ** 0.55

positions = array.array("f", bytes(12 * len(points)))
points.foreach_get("co", positions)
print("RESULT", json.dumps({"seconds": sorted(times[1:])[1], "positions": positions.tolist()}))
