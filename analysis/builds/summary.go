package builds

import (
	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// chunkSummary holds what one pass over the runs of a chunk yields. It depends on no other chunk, and is immutable.
type chunkSummary struct {
	profiles [voxel.ChunkColumns]profile
	contents [voxel.ChunkColumns]content
	// allContents is the union of contents.
	allContents content
}

// content is a set of the classes of block, other than unpainted ground, that can belong to a build.
type content uint8

const (
	contentCrafted content = 1 << iota
	contentLog
	contentLeaves
	contentIceOrCactus
)

// summarizer computes chunk summaries. It is safe for concurrent use.
type summarizer struct {
	blocks *voxel.Catalogue
	// contentByID is valid for cells that are not crafted.
	contentByID [voxel.IDCount]content
}

func newSummarizer(blocks *voxel.Catalogue) *summarizer {
	s := &summarizer{blocks: blocks}
	for id := range s.contentByID {
		s.contentByID[id] = s.classifyCell(voxel.ID(id).Cell())
	}
	return s
}

func (s *summarizer) classifyCell(cell voxel.Cell) content {
	switch {
	case s.blocks.IsCrafted(cell):
		return contentCrafted
	case s.blocks.IsGround(cell) || !provenance.CanBeBuilt(s.blocks, cell):
		return 0
	case s.blocks.Kind(cell) == voxel.KindLog:
		return contentLog
	case s.blocks.Kind(cell) == voxel.KindLeaves:
		return contentLeaves
	}
	return contentIceOrCactus
}

func (s *summarizer) summarize(columns *rle.Chunk) *chunkSummary {
	summary := new(chunkSummary)
	for i, column := range columns {
		var contents content
		for r := range column.Runs() {
			runContent := s.contentByID[r.Cell.ID()]
			if s.blocks.IsCrafted(r.Cell) {
				runContent = contentCrafted
			}
			if runContent != 0 && !isVeinCoal(column, r) {
				contents |= runContent
			}
		}
		summary.profiles[i], summary.contents[i] = measureColumn(s.blocks, column), contents
		summary.allContents |= contents
	}
	return summary
}

// isVeinCoal reports whether r, a run of column, is the single block of solid coal that the game generates in some
// veins. Telling that by its neighbors avoids generating a quarter of all chunks.
func isVeinCoal(column rle.Column, r rle.Run) bool {
	return r.Cell == voxel.Coal.Cell() && r.Len() == 1 && (column.Cell(r.MinY-1).ID() == voxel.CoalOre || column.Cell(r.MinY+1).ID() == voxel.CoalOre)
}
