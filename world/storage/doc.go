// Package storage reads and writes the files of a world, in a directory or a .scworld archive.
// It locates and locks worlds, saves atomically, and keeps backups and autosaves.
//
// It holds no unsaved state: package world passes that in as [Edits].
package storage
