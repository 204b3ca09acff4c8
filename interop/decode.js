// Decodes chunk packets with minecraft-protocol and prismarine-chunk, and
// prints everything in them for the Go tests to compare.
// Usage: node decode.js VERSION FILE...
//
// The output for each packet is one line of JSON, a Header, and then four bytes for each
// cell, with x varying fastest, then z, then y: the state id (low byte first),
// the biome, and sky light * 16 + block light.
import { once } from 'node:events'
import { deepStrictEqual } from 'node:assert'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import minecraftData from 'minecraft-data'
import protocol from 'minecraft-protocol'
import nbt from 'prismarine-nbt'
import { Vec3 } from 'vec3'
import { toEntity } from './box.js'

/**
 * @typedef {object} Header
 * @property {number} x
 * @property {number} z
 * @property {number} minY
 * @property {number} height
 * @property {Record<number, string>} states the text of each state id in the packet
 * @property {Record<number, string>} biomes the name of each biome id in the packet
 * @property {number[]} undefinedStates 1.12.2 ids whose metadata is unassigned
 * @property {import('./box.js').Entity[]} entities
 */

/**
 * The fields of a chunk packet. 1.12.2 has bitMap and groundUp; later versions have the light.
 * @typedef {object} Packet
 * @property {number} x
 * @property {number} z
 * @property {Buffer} chunkData
 * @property {number} bitMap
 * @property {boolean} groundUp
 * @property {(nbt.NBT & {x: number, y: number, z: number, type: unknown, nbtData: nbt.NBT})[]} [blockEntities] bare tags up to 1.12.2, and none in 1.9
 * @property {Buffer[]} skyLight
 * @property {Buffer[]} blockLight
 * @property {number[][]} skyLightMask
 * @property {number[][]} blockLightMask
 * @property {number[][]} emptySkyLightMask
 * @property {number[][]} emptyBlockLightMask
 */

/**
 * prismarine-chunk's declarations omit some members and mistype its loader.
 * @typedef {import('prismarine-chunk').PCChunk & {maxBitsPerBlock: number, minY?: number, worldHeight?: number}} Column
 */

const [version, ...files] = process.argv.slice(2)
if (files.length === 0) throw new Error('usage: node decode.js VERSION FILE...')
const data = minecraftData(version)
const legacy = data.isOlderThan('1.13')
/** @type {new () => Column} */
const ChunkColumn = createRequire(import.meta.url)('prismarine-chunk')(version)
/** @type {{parsePacketBuffer(bytes: Buffer): {data: {name: string, params: Packet}, metadata: {size: number}}}} */
const deserializer = protocol.createDeserializer({ state: protocol.states.PLAY, isServer: false, version, customPackets: {} })

/**
 * @param {string} file
 * @returns {Packet}
 */
function readPacket (file) {
  const bytes = readFileSync(file)
  const { data: { name, params }, metadata } = deserializer.parsePacketBuffer(bytes)
  if (name !== 'map_chunk') throw new Error(`${file} is a ${name} packet`)
  if (metadata.size !== bytes.length) throw new Error(`${file}: only ${metadata.size} of ${bytes.length} bytes were read`)
  checkLight(file.replace(/c(\.-?\d+\.-?\d+\.bin)$/, 'l$1'), params)
  return params
}

/**
 * Asserts that the Update Light packet in file, if it exists, has the same light as chunk.
 * @param {string} file
 * @param {Packet} chunk
 * @returns {void}
 */
function checkLight (file, { x, z, skyLightMask, blockLightMask, emptySkyLightMask, emptyBlockLightMask, skyLight, blockLight }) {
  if (!existsSync(file)) return
  const bytes = readFileSync(file)
  const { data, metadata } = deserializer.parsePacketBuffer(bytes)
  const params = { chunkX: x, chunkZ: z, skyLightMask, blockLightMask, emptySkyLightMask, emptyBlockLightMask, skyLight, blockLight }
  deepStrictEqual([data.name, metadata.size, data.params], ['update_light', bytes.length, params])
}

/**
 * @param {Packet} packet
 * @returns {Column}
 */
function loadColumn (packet) {
  const column = new ChunkColumn()
  if (legacy) {
    column.maxBitsPerBlock = 13 // the reader assumes 12, but the game writes 13
    column.load(packet.chunkData, packet.bitMap, true, packet.groundUp)
  } else {
    column.load(packet.chunkData)
    column.loadParsedLight?.(packet.skyLight, packet.blockLight, packet.skyLightMask, packet.blockLightMask,
      packet.emptySkyLightMask, packet.emptyBlockLightMask)
  }
  return column
}

/**
 * @param {import('prismarine-block').Block} block
 * @returns {string} name[property=value,...], or name:metadata
 */
function formatState (block) {
  if (legacy) return `${block.name}:${block.metadata}`
  const properties = block.getProperties()
  const pairs = (data.blocksByName[block.name].states ?? []).map(({ name }) => `${name}=${properties[name]}`)
  return pairs.length > 0 ? `${block.name}[${pairs.join(',')}]` : block.name
}

/**
 * @param {Packet} packet
 * @returns {import('./box.js').Entity[]}
 */
function readEntities (packet) {
  return (packet.blockEntities ?? []).map(entity => legacy
    ? toEntity(nbt.simplify(entity))
    : { id: String(entity.type), x: packet.x * 16 + entity.x, y: entity.y, z: packet.z * 16 + entity.z, tags: nbt.simplify(entity.nbtData) })
}

/**
 * @param {Packet} packet
 * @returns {Buffer}
 */
function serializeChunk (packet) {
  const column = loadColumn(packet)
  const { minY = 0, worldHeight: height = 256 } = column
  /** @type {Header} */
  const header = { x: packet.x, z: packet.z, minY, height, states: {}, biomes: {}, undefinedStates: [], entities: readEntities(packet) }
  const cells = Buffer.alloc(256 * height * 4)
  const position = new Vec3(0, 0, 0)
  for (let i = 0; i < 256 * height; i++) {
    position.set(i & 15, minY + (i >> 8), i >> 4 & 15)
    const state = column.getBlockStateId(position)
    const biome = column.getBiome(position)
    header.states[state] ??= formatState(column.getBlock(position))
    header.biomes[biome] ??= data.biomes[biome].name
    // prismarine-chunk reads light arrays as big-endian longs, which reverses each group of eight bytes.
    position.x ^= 14
    // prismarine-chunk returns full block light for a section that a legacy packet omits.
    const blockLight = legacy && !column.sections[position.y >> 4] ? 0 : column.getBlockLight(position)
    cells.writeUInt16LE(state, 4 * i)
    cells[4 * i + 2] = biome
    cells[4 * i + 3] = column.getSkyLight(position) << 4 | blockLight
  }
  if (legacy) {
    header.undefinedStates = Object.keys(header.states).map(Number)
      .filter(id => !(`${id >> 4}:${id & 15}` in minecraftData.legacy.pc.blocks))
  }
  return Buffer.concat([Buffer.from(JSON.stringify(header) + '\n'), cells])
}

for (const file of files) {
  if (!process.stdout.write(serializeChunk(readPacket(file)))) await once(process.stdout, 'drain')
}
