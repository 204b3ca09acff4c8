// Reads a Sponge schematic with prismarine-nbt and reports it as box.js describes.
// Usage: node read-schematic.js FILE
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import nbt from 'prismarine-nbt'
import { Schematic } from 'prismarine-schematic'
import { version } from './anvil.js'
import { writeBox } from './box.js'

/** prismarine-schematic rejects longer arrays. */
const maxArrayLength = 0xffffff

const bytes = readFileSync(process.argv[2])
/** @type {(data: Buffer, format: 'big', options: {noArraySizeCheck: boolean}) => nbt.NBT} */
const parse = nbt.parseUncompressed
const tags = parse(gunzipSync(bytes), 'big', { noArraySizeCheck: true })
const isVersion3 = tags.name === ''
const root = isVersion3 ? nbt.simplify(tags).Schematic : nbt.simplify(tags)
assert.deepEqual([tags.name, root.Version, root.DataVersion], isVersion3 ? ['', 3, 4440] : ['Schematic', 2, 4440])
const blocks = isVersion3 ? root.Blocks : { ...root, Data: root.BlockData }
const [x, y, z] = isVersion3 ? root.Metadata.WorldEdit.Origin : root.Offset

const cells = new Uint16Array(root.Width * root.Height * root.Length)
let count = 0
for (let i = 0, shift = 0; i < blocks.Data.length; i++) {
  cells[count] |= (blocks.Data[i] & 127) << shift
  shift = blocks.Data[i] < 0 ? shift + 7 : 0
  if (shift === 0) count++
}
assert.equal(count, cells.length)

/** @type {Record<number, string>} */
const states = Object.fromEntries(Object.entries(blocks.Palette).map(([text, index]) => [index, text]))
if (!isVersion3) assert.equal(root.PaletteMax, Object.keys(states).length)
if (!isVersion3 && blocks.Data.length <= maxArrayLength) {
  // prismarine-schematic misreads some integer properties, so compare only the block names.
  const schematic = await Schematic.read(bytes, version)
  assert.deepEqual(schematic.size.toArray(), [root.Width, root.Height, root.Length])
  assert.ok(cells.every((index, i) => schematic.blocks[i] === index))
  for (const [index, text] of Object.entries(states).filter(([, text]) => !text.includes('_leaves'))) {
    assert.equal('minecraft:' + schematic.Block.fromStateId(schematic.palette[Number(index)], 0).name, text.split('[')[0])
  }
}

/** @type {{Id: string, Pos: number[], Data?: object}[]} */
const savedEntities = blocks.BlockEntities
const entities = savedEntities.map(({ Id, Pos, ...tags }) => ({ id: Id, x: x + Pos[0], y: y + Pos[1], z: z + Pos[2], tags: tags.Data ?? tags }))
await writeBox({ x, y, z, width: root.Width, height: root.Height, length: root.Length, states, biomes: [], entities }, cells)
