// Prints the Khronos glTF validator's report for a .glb file, as JSON.
// Usage: node check-glb.js FILE
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** @type {{ validateBytes: (data: Uint8Array) => Promise<unknown> }} */
const validator = createRequire(import.meta.url)('gltf-validator')

console.log(JSON.stringify(await validator.validateBytes(new Uint8Array(readFileSync(process.argv[2])))))
