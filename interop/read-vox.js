// Prints the visible voxels of a .vox file's first frame as JSON, from the corner of their bounding box. vox-reader
// parses the chunks, and this script applies the scene graph with matrices.
// Usage: node read-vox.js FILE
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** @typedef {{ position: number[], paletteIndex: number }} Voxel */

const file = createRequire(import.meta.url)('vox-reader')(readFileSync(process.argv[2]))

/** @type {(id: string) => any[]} vox-reader gives an array only for a chunk that repeats. */
const listChunks = (id) => [file[id] ?? []].flat()

/** @type {(modelIndex: number) => Voxel[]} Positions are voxel centers, relative to the model's pivot. */
function listModelVoxels (modelIndex) {
  const size = listChunks('size')[modelIndex]
  return listChunks('xyzi')[modelIndex].values.map((/** @type {any} */ voxel) => ({
    position: ['x', 'y', 'z'].map((axis) => voxel[axis] + 0.5 - Math.floor(size[axis] / 2)),
    paletteIndex: voxel.i
  }))
}

/** @type {(bits: number) => number[][]} */
function decodeRotation (bits) {
  const columns = [bits & 3, (bits >> 2) & 3]
  columns.push(3 - columns[0] - columns[1])
  return columns.map((column, row) => [0, 1, 2].map((i) => i !== column ? 0 : bits & (16 << row) ? -1 : 1))
}

/** @type {(nodeId: number) => Voxel[]} */
function listNodeVoxels (nodeId) {
  const [transform, group, shape] = ['ntrn', 'ngrp', 'nshp'].map((id) => listChunks(id).find((node) => node.nodeId === nodeId))
  if (shape) return listModelVoxels(shape.models[0][0])
  if (group) return group.children.flatMap(listNodeVoxels)
  const layer = listChunks('layr').find(({ layerId }) => layerId === transform.layer)
  if (transform.nodeAttributes._hidden === '1' || layer?.layerAttributes._hidden === '1') return []
  const { _r: rotation = '4', _t: translation = '0 0 0' } = transform.frames[0]
  const matrix = decodeRotation(Number(rotation))
  const offsets = translation.split(' ').map(Number)
  return listNodeVoxels(transform.child).map(({ position, paletteIndex }) => ({
    position: matrix.map((row, axis) => row.reduce((sum, entry, i) => sum + entry * position[i], offsets[axis])),
    paletteIndex
  }))
}

const voxels = (file.ntrn ? listNodeVoxels(0) : listModelVoxels(0))
  .map(({ position: [x, y, z], paletteIndex }) => ({ position: [x, z, -y], paletteIndex }))
const origin = [0, 1, 2].map((axis) => voxels.reduce((lowest, { position }) => Math.min(lowest, position[axis]), Infinity))
console.log(JSON.stringify(voxels.map(({ position, paletteIndex }) => {
  const [east, up, south] = position.map((coordinate, axis) => coordinate - origin[axis])
  return { east, up, south, color: file.rgba.values[paletteIndex - 1] }
})))
