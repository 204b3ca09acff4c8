// Package tools implements the operations that edit a world, and the brushes and selections that define their
// area.
//
// An [Operation] affects each column with a weight from 0 to 1. Brushes and selections differ only in how they
// produce weights, so [Apply] and [Stroke] run the same code.
//
// An executor runs an operation as a sequence of parallel passes over chunks, inside one transaction. Operations
// that change the ground height use a terrainShaper, which delegates trees to a treeMover and the sea to a
// fluidSolver.
package tools
