// Package stability finds what the game changes without a player: fluids that flow, sand that falls, ice that
// melts, fire that burns, and blocks that break for lack of support. The rules are those of version 2.4.
package stability
