// Package simulation contains only tests. They apply random edits to populated worlds, and verify the statistics
// of each edit against the saved files, using independent readers.
package simulation
