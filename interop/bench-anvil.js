// Times prismarine-provider-anvil saving the chunks of an exported world, as a
// baseline for Terrace's whole export. Loading them is not timed.
// Usage: node bench-anvil.js WORLD SCRATCH
// Prints {"chunks":N,"seconds":S}.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { Anvil, listChunks } from './anvil.js'

/** The number of chunks loaded at a time. A large world does not fit in memory. */
const batchSize = 256

const [world, scratch] = process.argv.slice(2)
if (scratch === undefined) throw new Error('usage: node bench-anvil.js WORLD SCRATCH')
mkdirSync(scratch, { recursive: true })
const workDirectory = mkdtempSync(join(scratch, 'anvil-'))
try {
  const [sourceDirectory, outputDirectory] = [join(workDirectory, 'from'), join(workDirectory, 'to')]
  cpSync(join(world, 'region'), sourceDirectory, { recursive: true }) // the provider opens files for writing
  mkdirSync(outputDirectory)
  const [reader, writer] = [new Anvil(sourceDirectory), new Anvil(outputDirectory)]
  /** @type {[number, number][]} */
  const positions = []
  for await (const position of listChunks(reader, sourceDirectory)) positions.push(position)

  let milliseconds = 0
  for (let first = 0; first < positions.length; first += batchSize) {
    const batch = []
    for (const [x, z] of positions.slice(first, first + batchSize)) batch.push({ x, z, column: await reader.load(x, z) })
    const start = performance.now()
    for (const { x, z, column } of batch) await writer.save(x, z, column)
    milliseconds += performance.now() - start
  }
  await Promise.all([reader.close(), writer.close()])
  console.log(JSON.stringify({ chunks: positions.length, seconds: milliseconds / 1000 }))
} finally {
  rmSync(workDirectory, { recursive: true })
}
