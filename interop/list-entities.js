// Lists the entities of worlds and builds.
// Usage: node list-entities.js PATH...
// Prints a JSON array with one array of entities for each PATH; see readContents.
import { readContents } from './contents.js'

const results = []
for (const path of process.argv.slice(2)) {
  const { entities } = await readContents(path)
  results.push(entities.map(({ id, position, chunk }) => ({ id, position, chunk })))
}
console.log(JSON.stringify(results))
