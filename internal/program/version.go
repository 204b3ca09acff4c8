// Package program holds the version number and the runtime settings that the GUI and the CLI share.
package program

// Version must equal the version in FyneApp.toml, which a test checks.
const Version = "0.3.0"
