// Package voxel defines the core types of Terrace: cells, columns, chunks, positions, climate and the block
// catalog.
//
// +Y is up and -Z is north. The types are independent of the storage format.
package voxel
