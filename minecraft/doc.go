// Package minecraft exports Survivalcraft terrain to Minecraft Java Edition and Bedrock Edition, and imports their
// builds and worlds.
//
// Both games have +y up and -z north, so blocks keep their coordinates. docs/minecraft.md lists what is preserved
// and what is lost.
package minecraft
