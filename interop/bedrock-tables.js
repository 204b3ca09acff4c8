// Writes Terrace's tables for Bedrock Edition.
// Usage: node bedrock-tables.js DIRECTORY [UPGRADES]
// UPGRADES is a copy of pmmp/BedrockBlockUpgradeSchema. Without it, only states.txt is written.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import minecraftData from 'minecraft-data'
import nbt from 'prismarine-nbt'

/** @typedef {{name: string, states: Record<string, {type: string, value: string | number}>}} State */

const require = createRequire(import.meta.url)
const data = 'minecraft-data/minecraft-data/data/bedrock/'
/** @type {State[]} */
const states = require(data + '1.21.111/blockStates.json')
/** @type {Record<string, string>} */
const fromJava = require(data + '1.21.111/blocksJ2B.json')
/** @type {{id: number, name: string}[]} */
const items = require(data + '1.21.111/items.json')
// Later versions of biomes.json assign IDs alphabetically, which differs from the IDs in saved worlds.
/** @type {{id: number, name: string}[]} */
const biomes = [...require(data + '1.20.0/biomes.json'), { id: 192, name: 'cherry_grove' }, { id: 193, name: 'pale_garden' }]
const java = minecraftData('1.21.8')

/**
 * @param {string} text
 * @returns {string} text without the minecraft: namespace
 */
function stripNamespace (text) {
  return text.replace(/^minecraft:/, '')
}

/**
 * @param {string} name
 * @param {[string, unknown][]} pairs
 * @returns {string} name[key=value,...], sorted
 */
function formatState (name, pairs) {
  return `${stripNamespace(name)}[${pairs.map(pair => pair.join('=')).sort()}]`
}

/**
 * @template T
 * @param {T[][]} lists
 * @returns {T[][]} the Cartesian product of lists, with the last list varying fastest
 */
function buildCartesianProduct (lists) {
  return lists.reduce((combinations, list) => combinations.flatMap(prefix => list.map(value => [...prefix, value])), /** @type {T[][]} */ ([[]]))
}

/** @type {Map<string, number>} the index of each state within its block */
const stateIndices = new Map()

/** @returns {string[]} */
function buildBlockRows () {
  return [...new Set(states.map(state => state.name))].sort().map(name => {
    const blockStates = states.filter(state => state.name === name)
    const keys = Object.keys(blockStates[0].states).sort()
    const values = keys.map(key => [...new Set(blockStates.map(state => state.states[key].value))])
    const combinations = buildCartesianProduct(values)
    if (combinations.length !== blockStates.length) throw new Error(`${name} has ${blockStates.length} states, expected ${combinations.length}`)
    combinations.forEach((combination, index) => stateIndices.set(formatState(name, keys.map((key, i) => [key, combination[i]])), index))
    return ['block', name, ...keys.map((key, i) => `${key}=${blockStates[0].states[key].type}=${values[i]}`)].join(' ')
  })
}

/**
 * @param {string} text a Java state
 * @returns {{name: string, index: number}}
 */
function findBedrockState (text) {
  const [name, list] = stripNamespace(fromJava['minecraft:' + text]).slice(0, -1).split('[')
  /** @type {[string, string][]} */
  const pairs = list.split(',').filter(Boolean).map(pair => [pair.split('=')[0], pair.split('=')[1]])
  const asBytes = pairs.map(([key, value]) => /** @type {[string, string]} */ ([key, { true: '1', false: '0' }[value] ?? value]))
  const index = stateIndices.get(formatState(name, asBytes)) ?? stateIndices.get(formatState(name, pairs))
  if (index === undefined) throw new Error(`${text} maps to a state that does not exist in Bedrock`)
  return { name, index }
}

/**
 * @param {import('minecraft-data').IndexedBlock} block
 * @returns {{name: string, index: number}[]} the Bedrock state for each Java state of block
 */
function listBedrockStates (block) {
  const properties = block.states ?? []
  return buildCartesianProduct(properties.map(p => p.type === 'bool' ? ['true', 'false'] : p.values ?? []))
    .map(combination => findBedrockState(formatState(block.name, properties.map((p, i) => [p.name, combination[i]]))))
}

/** @returns {string[]} */
function buildJavaRows () {
  return java.blocksArray.map(block => {
    /** @type {string[]} */
    const words = []
    let previousName = block.name
    for (const { name, index } of listBedrockStates(block)) {
      if (name !== previousName) words.push(previousName = name)
      words.push(String(index))
    }
    return ['java', block.name, ...words].join(' ')
  })
}

/** @returns {string[]} */
function buildItemRows () {
  const ids = new Map(items.map(item => [item.name, item.id]))
  const placedByJava = new Set(java.itemsArray.flatMap(({ name }) => java.blocksByName[name] ? listBedrockStates(java.blocksByName[name]).map(state => state.name) : []))
  return java.itemsArray.flatMap(({ name }) => {
    const block = java.blocksByName[name]
    const placedBlock = block && listBedrockStates(block)[block.defaultState - block.minStateId].name
    const nameIsReused = placedBlock !== name && placedByJava.has(name)
    const bedrockName = ids.has(name) && !nameIsReused ? name : placedBlock
    const id = ids.get(bedrockName)
    return id === undefined || bedrockName === 'unknown' ? [] : [['item', name, bedrockName, ...bedrockName === placedBlock && id < 256 ? ['block'] : []].join(' ')]
  })
}

/**
 * @param {string} key
 * @param {any} value
 * @returns {unknown} value, with typed NBT values converted to strings; undefined for flattenedPropertyType
 */
function simplifyValue (key, value) {
  const keys = value && typeof value === 'object' ? Object.keys(value) : []
  if (keys.length === 1 && ['int', 'byte', 'string'].includes(keys[0]) && typeof value[keys[0]] !== 'object') return String(value[keys[0]])
  return key === 'flattenedPropertyType' ? undefined : value
}

/**
 * @param {string} directory
 * @returns {string} one line of JSON per upgrade schema
 */
function serializeSchemas (directory) {
  return readdirSync(directory).sort().map(name => JSON.stringify(JSON.parse(readFileSync(join(directory, name), 'utf8')), simplifyValue) + '\n').join('')
}

/**
 * @param {Buffer} bytes
 * @returns {string} one line per 1.12 block name and metadata value, with the equivalent state
 */
function decodeLegacyStates (bytes) {
  let offset = 0
  /** @returns {number} */
  function readVarint () {
    let n = 0
    for (let shift = 0; ; shift += 7) {
      n |= (bytes[offset] & 127) << shift
      if (bytes[offset++] < 128) return n
    }
  }
  let text = ''
  for (let nameCount = readVarint(); nameCount > 0; nameCount--) {
    const length = readVarint()
    const name = stripNamespace(bytes.toString('utf8', offset, offset += length))
    for (let pairCount = readVarint(); pairCount > 0; pairCount--) {
      const value = readVarint()
      const { data: tag, metadata } = nbt.protos.little.parsePacketBuffer('nbt', bytes, offset)
      const state = nbt.simplify(tag)
      offset += metadata.size
      text += `${name}:${value} ${formatState(state.name, Object.entries(state.states))}\n`
    }
  }
  return text
}

const [directory, upgrades] = process.argv.slice(2)
if (!directory) throw new Error('usage: node bedrock-tables.js DIRECTORY [UPGRADES]')
writeFileSync(join(directory, 'states.txt'), [
  '# Bedrock 1.21.110 and Java 1.21.8, from minecraft-data (MIT, see ../../release/tables/LICENSE). Made by go generate; do not edit.',
  '# block NAME PROPERTY=TYPE=VALUES...; its states count from 0, with the last property changing fastest',
  '# java NAME STATE...: the Bedrock state for each Java one; a name among them changes the Bedrock block',
  '# item JAVA_NAME NAME [block]',
  '# biome ID NAME',
  ...buildBlockRows(), ...buildJavaRows(), ...buildItemRows(), ...biomes.map(biome => `biome ${biome.id} ${biome.name}`), ''
].join('\n'))
if (upgrades) {
  writeFileSync(join(directory, 'upgrades.jsonl'), serializeSchemas(join(upgrades, 'nbt_upgrade_schema')))
  writeFileSync(join(directory, 'values-1.12.txt'), decodeLegacyStates(readFileSync(join(upgrades, 'id_meta_to_nbt', '1.12.0.bin'))))
}
