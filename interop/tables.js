// Writes Terrace's table of blocks and biomes for each Minecraft version named.
// Usage: node tables.js DIRECTORY VERSION...
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import minecraftData from 'minecraft-data'

/** @typedef {import('minecraft-data').IndexedBlock} Block */

const manifest = createRequire(import.meta.url).resolve('minecraft-data/package.json')
/** @type {{version: string}} */
const source = JSON.parse(readFileSync(manifest, 'utf8'))

/**
 * @param {Block} block
 * @returns {string[]} each property with its values, in state ID order
 */
function formatProperties (block) {
  return (block.states ?? []).map(({ name, type, values }) => {
    const names = type === 'bool' ? ['true', 'false'] : values
    if (names === undefined) throw new Error(`minecraft-data lists no values for ${name} of ${block.name}`)
    return `${name}=${names.join(',')}`
  })
}

/**
 * @param {import('minecraft-data').IndexedData} data
 * @param {Block} block
 * @returns {number} 0 if nothing collides with the block, 2 if it fills its cell, otherwise 1
 */
function classifyCollisionShape (data, block) {
  if (block.boundingBox !== 'block') return 0
  const { blocks, shapes } = data.blockCollisionShapes
  const ids = [blocks[block.name] ?? []].flat()
  const defaultShape = ids[block.defaultState - block.minStateId] ?? ids[0]
  return JSON.stringify(shapes[defaultShape]) === '[[0,0,0,1,1,1]]' ? 2 : 1
}

/**
 * minecraft-data translates 1.12 into 1.13, whose names have since changed.
 * @type {Record<string, string>}
 */
const renamedBlocks = {
  grass: 'short_grass', grass_path: 'dirt_path', sign: 'oak_sign', wall_sign: 'oak_wall_sign', stone_slab: 'smooth_stone_slab',
  rose_red: 'red_dye', cactus_green: 'green_dye', dandelion_yellow: 'yellow_dye'
}

/**
 * @param {string} text a 1.13 name, with or without properties
 * @returns {string}
 */
function toModernName (text) {
  return text.replace(/^minecraft:(\w+)/, (_, name) => renamedBlocks[name] ?? name)
}

/**
 * @param {import('minecraft-data').IndexedData} data
 * @returns {string[]} the rows that map each legacy ID and metadata to its modern name
 */
function buildLegacyRows (data) {
  // The declarations omit the items.
  const { blocks, items } = /** @type {{blocks: Record<string, string>, items: Record<string, string>}} */ (minecraftData.legacy.pc)
  return [
    '# means STATE CURRENT_STATE',
    '# item CURRENT_NAME STACK_SIZE NAME ID DAMAGE',
    ...Object.entries(blocks).map(([key, text]) => {
      const [id, metadata] = key.split(':').map(Number)
      // 1.12 stores no stair shapes, but minecraft-data lists all stairs with an outer shape.
      return `means ${id * 16 + metadata} ${toModernName(text).replace(/shape=outer_\w+/, 'shape=straight')}`
    }),
    ...Object.entries(items).flatMap(([key, text]) => {
      const [id, damage] = key.split(':').map(Number)
      const item = data.items[id]
      return item ? [['item', toModernName(text), item.stackSize, item.name, id, damage].join(' ')] : []
    })
  ]
}

/**
 * @param {string} version
 * @returns {string}
 */
function buildTable (version) {
  const data = minecraftData(version)
  if (!data) throw new Error(`minecraft-data ${source.version} does not have Minecraft ${version}`)
  return [
    `# Minecraft ${version}, from minecraft-data ${source.version} (MIT, see LICENSE). Made by go generate; do not edit.`,
    '# biome NAME ID TEMPERATURE',
    '# block NAME FIRST_STATE DEFAULT_MINUS_FIRST OPACITY EMISSION BULK PROPERTY=VALUES...; bulk is 0 for none, 1 for part of the cell, 2 for all',
    ...data.biomesArray.map(biome => ['biome', biome.name, biome.id, biome.temperature].join(' ')),
    ...data.blocksArray.map(block => [
      'block', block.name, block.minStateId, block.defaultState - block.minStateId,
      block.filterLight, block.emitLight, classifyCollisionShape(data, block), ...formatProperties(block)
    ].join(' ')),
    ...data.isOlderThan('1.13') ? buildLegacyRows(data) : ['# item NAME STACK_SIZE', ...data.itemsArray.map(item => `item ${item.name} ${item.stackSize}`)],
    ''
  ].join('\n')
}

const [directory, ...versions] = process.argv.slice(2)
if (versions.length === 0) throw new Error('usage: node tables.js DIRECTORY VERSION...')
for (const version of versions) writeFileSync(join(directory, `${version}.txt`), buildTable(version))
