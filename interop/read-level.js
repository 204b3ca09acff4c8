// Prints each tag of a level.dat, as prismarine-nbt reads it: its path, its type and, unless it is a compound, its value.
// Usage: node read-level.js FILE
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import nbt from 'prismarine-nbt'

/** @typedef {nbt.Tags[nbt.TagType]} Tag */

/**
 * @param {string} path
 * @param {Tag} tag
 * @returns {void}
 */
function printTag (path, tag) {
  if (tag.type !== 'compound') return console.log(path, tag.type, JSON.stringify(nbt.simplify(tag)))
  console.log(path, tag.type)
  for (const [name, child] of Object.entries(tag.value)) {
    if (child) printTag(`${path}/${name}`, child)
  }
}

const root = nbt.parseUncompressed(gunzipSync(readFileSync(process.argv[2])))
printTag(root.name, root)
