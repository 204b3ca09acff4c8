// Reads the blocks, block entities and entities of a world or build with third-party readers.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { inflateSync } from 'node:zlib'
import { NbtFile, NbtInt, NbtRegion, NbtTag } from 'deepslate/nbt'
import { Schematic } from 'nucleation'
import nbt from 'prismarine-nbt'
import { listDigestActors, loadRecordFormats, parseCompounds, readRecords } from './bedrock.js'

/** @typedef {Record<string, any>} Compound simplified NBT */

/**
 * @typedef {object} Entity
 * @property {Compound} tags
 * @property {string} id
 * @property {number[]} position in the world; in a Java build, relative to its minimum corner
 * @property {number[]} [chunk] the x and z of the chunk that stores it
 */

/**
 * @typedef {object} Contents
 * @property {Record<string, number>} blockCounts by name, including air
 * @property {Compound[]} blockEntities
 * @property {Entity[]} entities without Java's passengers, which are in the tags of their vehicle
 */

const require = createRequire(import.meta.url)
/** @type {(new (options: {bitsPerValue: number, capacity: number, data: Uint32Array}) => {get(index: number): number})[]} */
const [SpanningBitArray, PaddedBitArray] = ['BitArray', 'BitArrayNoSpan'].map(name => require(`prismarine-chunk/src/pc/common/${name}.js`))
const sectionCellCount = 4096

/**
 * @param {Contents} contents
 * @param {string[]} palette block names
 * @param {Iterable<number>} indices into palette; -1 is a cell without a block
 * @returns {void}
 */
function addBlocks (contents, palette, indices) {
  const counts = palette.map(() => 0)
  for (const index of indices) {
    if (index >= palette.length) throw new Error(`index ${index} exceeds a palette of ${palette.length} entries`)
    if (index >= 0) counts[index]++
  }
  for (const [index, name] of palette.entries()) contents.blockCounts[name] = (contents.blockCounts[name] ?? 0) + counts[index]
}

/**
 * @param {Compound} tags
 * @param {number[]} [chunk]
 * @returns {Entity}
 */
function toEntity (tags, chunk) {
  return { tags, id: tags.identifier ?? tags.id, position: tags.Pos, chunk }
}

/**
 * @param {string} directory
 * @returns {Generator<{chunk: number[], root: Compound}>} the chunks of the region files in directory, if it exists
 */
function * readRegionChunks (directory) {
  for (const name of existsSync(directory) ? readdirSync(directory).filter(name => name.endsWith('.mca')) : []) {
    const [regionX, regionZ] = name.split('.').slice(1, 3).map(Number)
    for (const chunk of NbtRegion.read(new Uint8Array(readFileSync(join(directory, name)))).map(chunk => chunk)) {
      yield { chunk: [32 * regionX + chunk.x, 32 * regionZ + chunk.z], root: /** @type {Compound} */ (chunk.getRoot().toSimplifiedJson()) }
    }
  }
}

/**
 * Applies the rule for unfinished chunks in docs/minecraft.md. A chunk from before 1.13 has no status.
 * @param {Compound} level
 * @returns {boolean}
 */
function isChunkImported (level) {
  const status = (level.Status ?? level.status ?? 'full').replace('minecraft:', '')
  const hasGround = !['empty', 'structure_starts', 'structure_references', 'biomes', 'noise'].includes(status)
  // The game sets LastUpdate to the tick at which it saves the chunk.
  return ['full', 'fullchunk', 'postprocessed'].includes(status) || (hasGround && (level.InhabitedTime > 0 || !level.LastUpdate))
}

/**
 * @param {Contents} contents
 * @param {Compound} section
 * @param {number} dataVersion
 * @returns {void}
 */
function addJavaSection (contents, section, dataVersion) {
  const firstPaddedVersion = 2529
  if (section.Blocks) return addBlocks(contents, ['air', 'numeric_id'], section.Blocks.map((/** @type {number} */ id) => Number(id !== 0)))
  /** @type {any[] | undefined} */
  const palette = section.block_states?.palette ?? section.Palette
  if (!palette) return
  const names = palette.map(entry => entry.Name ?? entry.id ?? entry[''] ?? entry)
  const indices = new Uint16Array(sectionCellCount)
  if (palette.length > 1) {
    const BitArray = dataVersion < firstPaddedVersion ? SpanningBitArray : PaddedBitArray
    /** @type {number[][]} */
    const longs = section.block_states?.data ?? section.BlockStates
    const bitsPerValue = Math.max(4, Math.ceil(Math.log2(palette.length)))
    const packed = new BitArray({ bitsPerValue, capacity: sectionCellCount, data: Uint32Array.from(longs.flatMap(([high, low]) => [low, high])) })
    for (let i = 0; i < indices.length; i++) indices[i] = packed.get(i)
  }
  addBlocks(contents, names, indices)
}

/**
 * @param {Contents} contents
 * @param {string} world a world directory, or a directory of region files
 * @returns {void}
 */
function addJavaWorld (contents, world) {
  const overworld = [join(world, 'dimensions', 'minecraft', 'overworld'), world].find(path => existsSync(join(path, 'region')))
  const importedChunks = new Set()
  for (const { chunk, root } of readRegionChunks(overworld ? join(overworld, 'region') : world)) {
    const level = root.Level ?? root
    if (!isChunkImported(level)) continue
    importedChunks.add(String(chunk))
    for (const section of level.sections ?? level.Sections ?? []) addJavaSection(contents, section, root.DataVersion)
    contents.blockEntities.push(...level.block_entities ?? level.TileEntities ?? [])
    for (const tags of level.entities ?? level.Entities ?? []) contents.entities.push(toEntity(tags, chunk))
  }
  for (const { chunk, root } of readRegionChunks(join(overworld ?? world, 'entities'))) {
    if (String(root.Position) !== String(chunk)) throw new Error(`entity chunk ${chunk} has the Position ${root.Position}`)
    for (const tags of importedChunks.has(String(chunk)) ? root.Entities : []) contents.entities.push(toEntity(tags, chunk))
  }
}

/**
 * Only the first block layer is counted.
 * @param {Contents} contents
 * @param {string} world
 * @returns {Promise<void>}
 */
async function addBedrockWorld (contents, world) {
  const [subChunkTag, blockEntitiesTag, entitiesTag] = [47, 49, 50]
  const formats = await loadRecordFormats()
  const records = await readRecords(world)
  for (const [key, record] of records) {
    const tag = key.charCodeAt(8)
    if (key.length === 10 && tag === subChunkTag) {
      const [layer] = /** @type {any} */ (await formats.SubChunkPrefix.parse(record)).value.layers.value.value
      const names = Object.values(layer?.palette.value ?? {}).map(entry => entry.value.name.value)
      if (names.length > 0) addBlocks(contents, names, layer.block_indices.value.value)
    }
    if (key.length === 9 && tag === blockEntitiesTag) contents.blockEntities.push(...parseCompounds(record).map(root => nbt.simplify(root)))
    if (key.length === 9 && tag === entitiesTag) contents.entities.push(...parseCompounds(record).map(root => toEntity(nbt.simplify(root))))
  }
  for (const { chunk, record } of listDigestActors(records)) contents.entities.push(...parseCompounds(record).map(root => toEntity(nbt.simplify(root), chunk)))
}

/**
 * Only the first block layer is counted.
 * @param {Contents} contents
 * @param {Compound} root
 * @returns {void}
 */
function addBedrockStructure (contents, root) {
  const structure = root.compression ? nbt.simplify(nbt.parseUncompressed(inflateSync(Buffer.from(root.structure)), 'little')) : root.structure
  /** @type {{block_palette: Compound[], block_position_data: Record<string, Compound>}} */
  const palette = structure.palette.default
  addBlocks(contents, palette.block_palette.map(entry => entry.name), structure.block_indices[0])
  contents.blockEntities = Object.values(palette.block_position_data ?? {}).flatMap(data => data.block_entity_data ?? [])
  for (const tags of structure.entities ?? []) contents.entities.push(toEntity(tags))
}

/**
 * @param {Contents} contents
 * @param {{palette: Compound[], blocks: Compound[], entities: Compound[]}} root
 * @returns {void}
 */
function addJavaStructure (contents, root) {
  addBlocks(contents, root.palette.map(entry => entry.Name), root.blocks.map(block => block.state))
  contents.blockEntities = root.blocks.flatMap(block => block.nbt ?? [])
  contents.entities = root.entities.map(entity => ({ ...toEntity(entity.nbt), position: entity.pos }))
}

/**
 * Reads a Litematica, Sponge or MCEdit file.
 * @param {Contents} contents
 * @param {Buffer} bytes
 * @param {Compound} root
 * @returns {void}
 */
function addSchematic (contents, bytes, root) {
  // nucleation rejects a Sponge file without Version, so add one.
  const schematic = root.BlockData && !root.Version ? Schematic.fromSchematic([...addSpongeVersion(bytes)]) : Schematic.fromData([...bytes])
  contents.blockCounts = JSON.parse(schematic.countBlocksJson())
  /** @type {Compound[]} */
  const regions = root.Regions ? Object.values(root.Regions) : [root]
  contents.blockEntities = regions.flatMap(region => region.Blocks?.BlockEntities ?? region.BlockEntities ?? region.TileEntities ?? []).map(tags => tags.Data ?? tags)
  // WorldEdit stores world positions in Sponge 2, although the specification says that they are relative.
  const origin = root.BlockData && root.Offset ? root.Offset : [0, 0, 0]
  /** @type {string[]} */
  const entityTexts = JSON.parse(schematic.getEntitiesSnbtJson())
  for (const text of entityTexts) {
    const entity = toEntity(/** @type {Compound} */ (NbtTag.fromString(text).toSimplifiedJson()))
    contents.entities.push({ ...entity, position: entity.position.map((value, axis) => value - origin[axis]) })
  }
}

/**
 * @param {Buffer} bytes a Sponge schematic
 * @returns {Uint8Array} the same schematic with Version 2
 */
function addSpongeVersion (bytes) {
  const file = NbtFile.read(new Uint8Array(bytes))
  file.root.set('Version', new NbtInt(2))
  return file.write()
}

/**
 * @param {string} path a build, or an extracted world, which must be a copy if it is a Bedrock world
 * @returns {Promise<Contents>}
 */
export async function readContents (path) {
  /** @type {Contents} */
  const contents = { blockCounts: {}, blockEntities: [], entities: [] }
  if (existsSync(join(path, 'db'))) {
    await addBedrockWorld(contents, path)
  } else if (statSync(path).isDirectory()) {
    addJavaWorld(contents, path)
  } else if (path.endsWith('.mcstructure')) {
    addBedrockStructure(contents, nbt.simplify(nbt.parseUncompressed(readFileSync(path), 'little')))
  } else {
    const bytes = readFileSync(path)
    const root = nbt.simplify((await nbt.parse(bytes, 'big')).parsed)
    if (path.endsWith('.nbt')) addJavaStructure(contents, root)
    else addSchematic(contents, bytes, root.Schematic ?? root)
  }
  return contents
}
