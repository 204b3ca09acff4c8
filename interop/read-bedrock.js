// Reads an extracted Bedrock world with Mojang's LevelDB and mcbe-leveldb, and reports each chunk as box.js
// describes. A state ends in " waterlogged" if the second layer has water. There is a biome for each column.
// Opening the database modifies it, so WORLD must be a copy.
// Usage: node read-bedrock.js WORLD
import { join } from 'node:path'
import nbt from 'prismarine-nbt'
import { checkItems, formatEntry, loadMojangLevelDB, loadRecordFormats, parseCompounds } from './bedrock.js'
import { writeBox, toEntity } from './box.js'

const formats = await loadRecordFormats()
const [minY, height] = [-64, 384]
const LevelDB = loadMojangLevelDB()
const db = new LevelDB(join(process.argv[2], 'db'), { createIfMissing: false })
await db.open()

/**
 * @param {Buffer} chunk the key prefix of the chunk
 * @param {...number} rest
 * @returns {Promise<Buffer | null>}
 */
function getRecord (chunk, ...rest) {
  return db.get(Buffer.concat([chunk, Buffer.from(rest)]))
}

/**
 * @param {Buffer} chunk
 * @returns {Promise<void>}
 */
async function readChunk (chunk) {
  if ((await getRecord(chunk, 54))?.readInt32LE() !== 2) throw new Error(`chunk ${chunk.toString('hex')} is not fully generated`)
  const savedEntities = parseCompounds(await getRecord(chunk, 49) ?? Buffer.alloc(0)).map(tag => nbt.simplify(tag))
  savedEntities.forEach(checkItems)
  const entities = savedEntities.map(toEntity)
  /** @type {import('./box.js').Box} */
  const box = { x: 16 * chunk.readInt32LE(0), y: minY, z: 16 * chunk.readInt32LE(4), width: 16, height, length: 16, states: { 0: 'minecraft:air[]' }, biomes: [], entities }
  const cells = new Uint16Array(256 * height)
  const stateIDs = new Map([[box.states[0], 0]])
  for (let y = minY / 16; y < (minY + height) / 16; y++) {
    const bytes = await getRecord(chunk, 47, y & 255)
    if (!bytes) continue
    const parsed = /** @type {any} */ (await formats.SubChunkPrefix.parse(bytes)).value
    if (parsed.subChunkIndex.value << 24 >> 24 !== y) throw new Error(`sub-chunk ${y} has the stored index ${parsed.subChunkIndex.value}`)
    /** @type {{names: string[], indices: number[]}[]} */
    const [blocks, secondLayer] = parsed.layers.value.value.map((/** @type {any} */ layer) => ({
      names: Object.values(layer.palette.value).map(entry => formatEntry(entry.value)), indices: layer.block_indices.value.value
    }))
    for (let i = 0; i < 4096; i++) {
      const text = blocks.names[blocks.indices[i]] + (secondLayer?.names[secondLayer.indices[i]].startsWith('minecraft:water[') ? ' waterlogged' : '')
      if (!stateIDs.has(text)) box.states[stateIDs.size] = text
      if (!stateIDs.has(text)) stateIDs.set(text, stateIDs.size)
      cells[(16 * y - minY + (i & 15)) * 256 + (i >> 4 & 15) * 16 + (i >> 8)] = stateIDs.get(text) ?? 0
    }
  }
  const { biomes } = nbt.simplify(/** @type {any} */ (await formats.Data3D.parse(/** @type {Buffer} */ (await getRecord(chunk, 43)))))
  const { palette, values } = biomes[0]
  for (let i = 0; i < 256; i++) box.biomes.push(String(palette[values[(i & 15) * 256 + (i >> 4) * 16]]))
  await writeBox(box, cells)
}

const chunks = []
const records = db.getIterator()
for (let entry = await records.next(); entry; entry = await records.next()) {
  const key = entry[1]
  if (key.length === 9 && key[8] === 44) chunks.push(key.subarray(0, 8))
}
await records.end()
for (const chunk of chunks) await readChunk(chunk)
await db.close()
