// Package world is an open Survivalcraft world: its saved files, the unsaved edits
// on top of them, transactions, undo and saving.
//
// Edits reach the world's files only through [World.Save] and [World.SaveAs].
// Any number of goroutines may read a World while one edits or saves it;
// a second transaction, undo or save blocks until the first ends.
package world
