// Describes the actor records of extracted Bedrock worlds. Opening a database modifies it, so WORLD must be a copy.
// Usage: node read-actors.js WORLD...
// Prints a JSON array with one array of actors for each WORLD.
import nbt from 'prismarine-nbt'
import { listDigestActors, parseCompounds, readRecords } from './bedrock.js'

/**
 * @param {Record<string, any>} fields the value of a compound
 * @param {string} prefix the path of the compound
 * @returns {[string, string][]} the path and type of each tag, except those of empty lists
 */
function listTagTypes (fields, prefix) {
  return Object.entries(fields).flatMap(([name, tag]) => {
    if (tag.type === 'compound') return listTagTypes(tag.value, `${prefix}${name}.`)
    if (tag.type !== 'list') return [[prefix + name, tag.type]]
    return tag.value.value.length > 0 ? [[prefix + name, `list of ${tag.value.type}`]] : []
  })
}

const results = []
for (const world of process.argv.slice(2)) {
  results.push(listDigestActors(await readRecords(world)).map(({ storageKey, record }) => {
    const [root] = parseCompounds(record)
    const { identifier, UniqueID } = nbt.simplify(root)
    return {
      id: identifier,
      uniqueID: [...UniqueID], // the high and the low 32 bits
      storageKey: [storageKey.readInt32BE(0), storageKey.readInt32BE(4)],
      // prismarine-nbt decodes strings as UTF-8, so compare the bytes of the tag.
      hasStorageKeyTag: record.includes(Buffer.concat([Buffer.from('StorageKey\x08\x00'), storageKey])),
      tagTypes: Object.fromEntries(listTagTypes(root.value, ''))
    }
  }))
}
console.log(JSON.stringify(results))
