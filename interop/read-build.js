// Reads a .mcstructure with prismarine-nbt, or a .litematic with nucleation, and reports it as box.js describes.
// Usage: node read-build.js FILE
import { readFileSync } from 'node:fs'
import { NbtFile, NbtTag } from 'deepslate/nbt'
import { Schematic } from 'nucleation'
import nbt from 'prismarine-nbt'
import { checkItems, formatEntry } from './bedrock.js'
import { writeBox, toEntity } from './box.js'

/**
 * @param {Buffer} bytes
 * @returns {Promise<void>}
 */
function readStructure (bytes) {
  const tags = /** @type {any} */ (nbt.parseUncompressed(bytes, 'little', { noArraySizeCheck: true }))
  const { size: [width, height, length], structure_world_origin: [x, y, z], format_version: version, structure } = nbt.simplify(tags)
  const [blocks, secondLayer] = structure.block_indices
  if (version !== 1 || blocks.length !== width * height * length || secondLayer.length !== blocks.length) throw new Error(`invalid structure: format_version=${version}, size=${[width, height, length]}, layer lengths=${[blocks.length, secondLayer.length]}`)
  /** @type {string[]} */
  const names = tags.value.structure.value.palette.value.default.value.block_palette.value.value.map(formatEntry)
  /** @type {import('./box.js').Box} */
  const box = { x, y, z, width, height, length, states: { ...[...names, ...names.map(name => name + ' waterlogged')] }, biomes: [], entities: [] }
  const cells = new Uint16Array(blocks.length)
  /** @type {(i: number) => number[]} */
  const getCellPosition = i => [Math.floor(i / length / height), Math.floor(i / length) % height, i % length]
  for (let i = 0; i < blocks.length; i++) {
    const [dx, dy, dz] = getCellPosition(i)
    cells[(dy * length + dz) * width + dx] = blocks[i] + (names[secondLayer[i]]?.startsWith('minecraft:water[') ? names.length : 0)
  }
  for (const [key, { block_entity_data: entity }] of Object.entries(structure.palette.default.block_position_data)) {
    const [dx, dy, dz] = getCellPosition(Number(key))
    checkItems(entity)
    box.entities.push(toEntity({ ...entity, x: x + dx, y: y + dy, z: z + dz }))
  }
  return writeBox(box, cells)
}

/**
 * @param {Buffer} bytes
 * @param {number[]} corner the world position of the minimum corner, which the file does not store
 * @returns {Promise<void>}
 */
function readLitematic (bytes, [x, y, z]) {
  const maxWindowSize = 65536
  const schematic = Schematic.fromLitematic([...bytes])
  /** @type {{name: string, size: number[], length: number, palette: {name: string, properties: string[][]}[]}[]} */
  const [region] = JSON.parse(schematic.renderRegionsJson())
  const [width, height, length] = region.size
  const names = region.palette.map(({ name, properties }) => `${name}[${properties.map(pair => pair.join('='))}]`)
  const cells = new Uint16Array(region.length)
  for (let start = 0; start < cells.length; start += maxWindowSize) {
    cells.set(schematic.regionBlockIndices(region.name, start, Math.min(maxWindowSize, cells.length - start)), start)
  }
  // nucleation does not expose the stored TotalBlocks.
  if (NbtFile.read(new Uint8Array(bytes)).root.getCompound('Metadata').getNumber('TotalBlocks') !== schematic.blockCount()) throw new Error('TotalBlocks differs from the number of non-air cells')
  /** @type {{id: string, position: number[], snbt: string}[]} */
  const blockEntities = JSON.parse(schematic.getAllBlockEntitiesSnbtJson())
  const entities = blockEntities.map(({ id, position, snbt }) => {
    const tags = /** @type {object} */ (NbtTag.fromString(snbt).toSimplifiedJson())
    return toEntity({ ...tags, id, x: x + position[0], y: y + position[1], z: z + position[2] })
  })
  return writeBox({ x, y, z, width, height, length, states: { ...names }, biomes: [], entities }, cells)
}

const [file, ...corner] = process.argv.slice(2)
await (file.endsWith('.litematic') ? readLitematic(readFileSync(file), corner.map(Number)) : readStructure(readFileSync(file)))
