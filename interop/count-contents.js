// Counts the non-air blocks, single items, signs with text and entities of worlds and builds.
// Usage: node count-contents.js PATH...
// Prints a JSON array with one element for each PATH; see readContents.
import { readContents } from './contents.js'

/** @typedef {import('./contents.js').Compound} Compound */

/** Structure void marks a cell that is not part of a build. */
const emptyCellPattern = /^(minecraft:)?(air|cave_air|void_air|structure_void)$/

/** These fields describe items that do not exist: trades, spawner templates, a vault's key and preview, and data of data packs. */
const templateFields = new Set(['Offers', 'SpawnData', 'SpawnPotentials', 'spawn_data', 'config', 'shared_data', 'minecraft:custom_data'])

/**
 * Finds stacks by their shape and not by a list of field names, so that it finds fields that Terrace does not know.
 * @param {Record<string, number>} counts receives the number of items for each field path
 * @param {unknown} value
 * @param {string} path the field path of value
 * @returns {void}
 */
function addItems (counts, value, path) {
  if (Array.isArray(value)) return value.forEach(element => addItems(counts, element, path))
  if (typeof value !== 'object' || value === null) return
  const tags = /** @type {Compound} */ (value)
  const name = tags.id ?? tags.Name
  const count = tags.count ?? tags.Count
  if (name && count > 0 && name !== 'minecraft:air') counts[path] = (counts[path] ?? 0) + count
  for (const [field, child] of Object.entries(tags)) {
    const isDuplicate = field === 'ItemInHand' && 'Mainhand' in tags // Bedrock saves the held stack twice
    if (!templateFields.has(field) && !isDuplicate) addItems(counts, child, path ? `${path}.${field}` : field)
  }
}

/**
 * @param {any} component a Java text component, which may be encoded as JSON
 * @returns {string} its plain text
 */
function flattenText (component) {
  if (Array.isArray(component)) return component.map(flattenText).join('')
  if (typeof component !== 'string') return component ? flattenText([component[''], component.text, component.translate, component.extra]) : ''
  try {
    const decoded = JSON.parse(component)
    return typeof decoded === 'object' ? flattenText(decoded) : String(decoded)
  } catch {
    return component
  }
}

/**
 * @param {Compound} tags a block entity
 * @returns {boolean}
 */
function hasSignText (tags) {
  const javaText = flattenText([tags.Text1, tags.Text2, tags.Text3, tags.Text4, tags.front_text?.messages, tags.back_text?.messages])
  return [javaText, tags.Text, tags.FrontText?.Text, tags.BackText?.Text].some(text => text?.trim())
}

/**
 * @param {Compound[]} entities
 * @returns {number} the number of entities, with their passengers
 */
function countEntities (entities) {
  return entities.reduce((sum, tags) => sum + 1 + countEntities(tags.Passengers ?? []), 0)
}

const results = []
for (const path of process.argv.slice(2)) {
  const { blockCounts, blockEntities, entities } = await readContents(path)
  const entityTags = entities.map(entity => entity.tags)
  /** @type {Record<string, number>} */
  const itemCountsByField = {}
  addItems(itemCountsByField, { blockEntity: blockEntities, entity: entityTags }, '')
  results.push({
    blockCount: Object.entries(blockCounts).reduce((sum, [name, count]) => sum + (emptyCellPattern.test(name) ? 0 : count), 0),
    itemCount: Object.values(itemCountsByField).reduce((sum, count) => sum + count, 0),
    signCount: blockEntities.filter(hasSignText).length,
    entityCount: countEntities(entityTags),
    itemCountsByField
  })
}
console.log(JSON.stringify(results))
