// Package chunksdat reads and writes the single terrain file of game versions up to 2.2: Chunks.dat, Chunks32.dat
// or Chunks32h.dat.
//
// A [File] is read-only and memory-mapped. To modify the file, create a [WritePlan], close the File, because
// Windows cannot resize a mapped file, and apply the plan.
package chunksdat
