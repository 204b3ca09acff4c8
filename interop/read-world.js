// Reads a world with prismarine-provider-anvil and reports each chunk as box.js describes.
// Usage: node read-world.js WORLD
import { join } from 'node:path'
import minecraftData from 'minecraft-data'
import nbt from 'prismarine-nbt'
import { Vec3 } from 'vec3'
import { Anvil, listChunks, version } from './anvil.js'
import { writeBox, toEntity } from './box.js'

const [minY, height] = [-64, 384]
const data = minecraftData(version)
const directory = join(process.argv[2], 'region')
const provider = new Anvil(directory)
for await (const [x, z] of listChunks(provider, directory)) {
  const column = await provider.load(x, z)
  // prismarine-chunk indexes block entities by incorrect positions, so read them from the raw tags.
  const entities = nbt.simplify(await provider.loadRaw(x, z)).block_entities.map(toEntity)
  /** @type {import('./box.js').Box} */
  const box = { x: 16 * x, y: minY, z: 16 * z, width: 16, height, length: 16, states: {}, biomes: [], entities }
  const cells = new Uint16Array(256 * height)
  const position = new Vec3(0, 0, 0)
  for (let i = 0; i < cells.length; i++) {
    cells[i] = column.getBlockStateId(position.set(i & 15, minY + (i >> 8), i >> 4 & 15))
    if (box.states[cells[i]] !== undefined) continue
    const block = column.getBlock(position)
    box.states[cells[i]] = `${block.name}[${Object.entries(block.getProperties()).map(pair => pair.join('='))}]`
  }
  for (let i = 0; i < 16; i++) box.biomes.push(data.biomes[column.getBiome(position.set(4 * (i & 3), minY + height - 1, 4 * (i >> 2)))].name)
  await writeBox(box, cells)
}
await provider.close()
