// Shared helpers of the Bedrock readers: loading Mojang's LevelDB, parsing records, and validating states and items against minecraft-data.
import { copyFileSync, existsSync, mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import nbt from 'prismarine-nbt'

/** @typedef {{type: string, value: any}} Tag */
/** @typedef {{name: Tag, states: {value: Record<string, Tag>}, version: Tag}} Entry */

const require = createRequire(import.meta.url)
const data = 'minecraft-data/minecraft-data/data/bedrock/1.21.111/'
/** @type {{name: string, states: Record<string, Tag>, version: number}[]} */
const states = require(data + 'blockStates.json')

/**
 * @param {string} name
 * @param {Record<string, Tag>} values
 * @returns {string}
 */
function formatTypedState (name, values) {
  return `${name}[${Object.entries(values).map(([key, tag]) => `${key}:${tag.type}=${tag.value}`).sort()}]`
}

const stateVersions = new Map(states.map(state => [formatTypedState('minecraft:' + state.name, state.states), state.version]))

/**
 * @param {Entry} entry a palette entry
 * @returns {string} the state in the syntax of blocksJ2B.json
 */
export function formatEntry (entry) {
  const text = formatTypedState(entry.name.value, entry.states.value)
  if (stateVersions.get(text) !== entry.version.value) throw new Error(`Bedrock 1.21.110 has no ${text} of version ${entry.version.value}`)
  const pairs = Object.entries(entry.states.value).map(([key, tag]) => `${key}=${tag.type === 'byte' ? tag.value === 1 : tag.value}`)
  return `${entry.name.value}[${pairs.sort()}]`
}

const items = new Set(/** @type {{name: string}[]} */ (require(data + 'items.json')).map(item => 'minecraft:' + item.name))

/**
 * @param {{Items?: {Name: string}[]}} entity
 * @returns {void}
 */
export function checkItems (entity) {
  for (const { Name } of entity.Items ?? []) if (!items.has(Name)) throw new Error(`Bedrock 1.21.110 has no item ${Name}`)
}

/**
 * leveldb-zlib selects its prebuilt binary by kernel version and fails on newer kernels, so copy the binary to build/.
 * @returns {typeof import('leveldb-zlib').LevelDB}
 */
export function loadMojangLevelDB () {
  const root = dirname(require.resolve('leveldb-zlib/package.json'))
  const library = join(root, 'build', 'node-leveldb.node')
  if (process.platform === 'linux' && !existsSync(library)) {
    mkdirSync(dirname(library), { recursive: true })
    copyFileSync(join(root, 'prebuilds', 'linux-5-x64', 'node-leveldb.node'), library)
  }
  return require('leveldb-zlib').LevelDB
}

/** @returns {Promise<Record<string, {parse(bytes: Buffer): Promise<unknown>}>>} mcbe-leveldb's parser for each record type */
export async function loadRecordFormats () {
  // The package's type declarations need a newer TypeScript, so the import name is not a literal.
  return (await import(String('mcbe-leveldb'))).entryContentTypeToFormatMap
}

/**
 * @param {Buffer} bytes a sequence of little-endian root compounds
 * @returns {nbt.NBT[]}
 */
export function parseCompounds (bytes) {
  const compounds = []
  for (let offset = 0; offset < bytes.length;) {
    const { data, metadata } = nbt.protos.little.parsePacketBuffer('nbt', bytes, offset)
    offset += metadata.size
    compounds.push(data)
  }
  return compounds
}

/**
 * Opening the database modifies it, so world must be a copy.
 * @param {string} world the directory of a Bedrock world
 * @returns {Promise<Map<string, Buffer>>} every record, by its key in Latin-1
 */
export async function readRecords (world) {
  const LevelDB = loadMojangLevelDB()
  const db = new LevelDB(join(world, 'db'), { createIfMissing: false })
  await db.open()
  const records = new Map()
  const iterator = db.getIterator()
  for (let entry = await iterator.next(); entry; entry = await iterator.next()) records.set(entry[1].toString('latin1'), entry[0])
  await iterator.end()
  await db.close()
  return records
}

/**
 * @param {Map<string, Buffer>} records the result of readRecords
 * @returns {{chunk: number[], storageKey: Buffer, record: Buffer}[]} the stored actors that an overworld digp record lists
 */
export function listDigestActors (records) {
  const actors = []
  for (const [key, digest] of records) {
    if (key.length !== 12 || !key.startsWith('digp')) continue
    const chunk = [4, 8].map(offset => Buffer.from(key, 'latin1').readInt32LE(offset))
    for (let offset = 0; offset < digest.length; offset += 8) {
      const storageKey = digest.subarray(offset, offset + 8)
      const record = records.get('actorprefix' + storageKey.toString('latin1'))
      if (record) actors.push({ chunk, storageKey, record })
    }
  }
  return actors
}
