// Package view provides the map and cross-section widgets, which display images from package tile. Their methods
// must be called on the UI thread.
package view
