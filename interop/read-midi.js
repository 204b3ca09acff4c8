// Prints the notes of a MIDI file as JSON, in the order of time. midi-file parses the events, and this script applies
// the tempo changes.
// Usage: node read-midi.js FILE
import { readFileSync } from 'node:fs'
import { parseMidi } from 'midi-file'

const { header, tracks } = parseMidi(readFileSync(process.argv[2]))
const timedEvents = tracks.flatMap((track) => {
  let tick = 0
  return track.map((event) => ({ tick: (tick += event.deltaTime), event }))
})
timedEvents.sort((a, b) => a.tick - b.tick)

const notes = []
let microsecondsPerBeat = 500000
let previousTick = 0
let seconds = 0
for (const { tick, event } of timedEvents) {
  seconds += ((tick - previousTick) * microsecondsPerBeat) / 1e6 / Number(header.ticksPerBeat)
  previousTick = tick
  if (event.type === 'setTempo') microsecondsPerBeat = event.microsecondsPerBeat
  if (event.type === 'noteOn' && event.velocity > 0) {
    notes.push({ seconds, key: event.noteNumber, velocity: event.velocity, channel: event.channel })
  }
}
console.log(JSON.stringify(notes))
