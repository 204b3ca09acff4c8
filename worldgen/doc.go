// Package worldgen generates the terrain of the chunks that a world has not saved.
//
// A [Generator] predicts it from the seed and settings, and [SelectGenerator] validates the prediction against the
// saved chunks. If no generator matches, an [Extrapolator] extends the saved terrain instead.
//
// Like the game, this package computes in float32. Seemingly redundant float32 conversions prevent fused
// multiply-add instructions; see package f32.
package worldgen
