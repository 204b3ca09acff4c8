// Opens region files with prismarine-provider-anvil, which has no type declarations.
import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'

/** The Minecraft version for which Terrace writes worlds. */
export const version = '1.21.8'

/** @typedef {import('prismarine-chunk').PCChunk} Column */

/**
 * @typedef {object} Provider
 * @property {(x: number, z: number) => Promise<{hasChunk(x: number, z: number): boolean}>} getRegion
 * @property {(x: number, z: number) => Promise<Column>} load
 * @property {(x: number, z: number) => Promise<import('prismarine-nbt').NBT>} loadRaw
 * @property {(x: number, z: number, column: Column) => Promise<void>} save
 * @property {() => Promise<void>} close
 */

/** @type {new (regionDirectory: string) => Provider} */
export const Anvil = createRequire(import.meta.url)('prismarine-provider-anvil').Anvil(version)

/**
 * @param {Provider} provider
 * @param {string} directory the region directory of provider
 * @returns {AsyncGenerator<[number, number]>} the x and z of each chunk
 */
export async function * listChunks (provider, directory) {
  for (const name of readdirSync(directory).filter(name => name.endsWith('.mca'))) {
    const [x, z] = name.split('.').slice(1, 3).map(n => 32 * Number(n))
    const region = await provider.getRegion(x, z)
    for (let i = 0; i < 1024; i++) {
      if (region.hasChunk(i & 31, i >> 5)) yield [x + (i & 31), z + (i >> 5)]
    }
  }
}
