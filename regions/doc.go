// Package regions reads and writes the region files that store terrain in game version 2.3 and later.
//
// A [Directory] never modifies a file. A region file is small, so the caller writes a new one with
// [Directory.Rewrite] and renames it over the old one.
package regions
