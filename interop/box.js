// The output format of the world and schematic readers, which the Go tests parse.
// Each box of cells is one line of JSON (a Box), followed by a little-endian
// uint16 per cell, with x varying fastest, then z, then y.
import { once } from 'node:events'

/**
 * @typedef {object} Entity
 * @property {string} id
 * @property {number} x
 * @property {number} y
 * @property {number} z
 * @property {object} tags
 */

/**
 * @typedef {object} Box
 * @property {number} x the world coordinate of the minimum corner
 * @property {number} y
 * @property {number} z
 * @property {number} width
 * @property {number} height
 * @property {number} length
 * @property {Record<number, string>} states the state for each cell value: name[property=value,...]
 * @property {string[]} biomes the biome of each 4x4 cell in the chunk's top section
 * @property {Entity[]} entities
 */

/**
 * @param {{id: string, x: number, y: number, z: number}} saved a block entity in the format of a saved chunk
 * @returns {Entity}
 */
export function toEntity ({ id, x, y, z, ...tags }) {
  return { id, x, y, z, tags }
}

/**
 * @param {Box} box
 * @param {Uint16Array} cells
 * @returns {Promise<void>}
 */
export async function writeBox (box, cells) {
  process.stdout.write(JSON.stringify(box) + '\n')
  if (!process.stdout.write(new Uint8Array(cells.buffer))) await once(process.stdout, 'drain')
}
