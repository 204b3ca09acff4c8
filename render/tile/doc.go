// Package tile renders the 2D map. It needs no display: the window uses a [Map], and the command line uses
// [Render].
//
// Each chunk is reduced to a summary with one top-down sample per column. Background workers fill tiles from the
// summaries at the current zoom level, nearest first. An edit invalidates only the affected part of each tile.
package tile
