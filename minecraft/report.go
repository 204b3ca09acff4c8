package minecraft

import (
	"terrace/internal/message"
	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
)

// Report describes the output and the losses of an export.
type Report struct {
	// Version is the Minecraft version that was written.
	Version string
	// Chunks is the number of chunks written. Missing and Damaged count the skipped chunks.
	Chunks, Missing, Damaged int
	// CutOff is the number of blocks outside Minecraft's y range.
	CutOff int64
	// Unknown counts, by ID, the blocks that match no mapping rule.
	Unknown map[voxel.ID]int64
	// Spawn is the position of the player's feet in an exported world.
	Spawn voxel.BlockPos

	ledger         ledger.Ledger
	hasUnsafeSpawn bool
}

func newReport(job *exporter.Job, stats *exporter.Stats) Report {
	r := Report{
		Version: job.Registry.Name, Chunks: stats.ChunkCount, Missing: stats.MissingCount, Damaged: stats.CorruptCount,
		CutOff: stats.ClippedBlockCount, Unknown: map[voxel.ID]int64{}, ledger: stats.GetLedger(),
	}
	for id, n := range stats.UnknownCounts {
		if n > 0 {
			r.Unknown[voxel.ID(id)] = n
		}
	}
	job.Blocks.CountBlocks(&stats.Stats, r.ledger)
	clippedOutcome := ledger.TooHigh
	if job.YOffset < job.Registry.MinY { // the source is less tall than any release, so only one end is clipped
		clippedOutcome = ledger.TooDeep
	}
	r.ledger.AddLoss(ledger.Block, "blocks", clippedOutcome, r.CutOff)
	r.ledger.AddLoss(ledger.Other, "damaged chunks", ledger.Unreadable, int64(r.Damaged))
	return r
}

// Warnings returns [Report.Table] as English lines. The wording applies to both a preview and a completed export.
func (r Report) Warnings() []string { return message.FormatEnglish(r.Notes()) }

// Notes returns the [Report.Warnings] as translatable messages.
func (r Report) Notes() message.Notes { return r.Table().Lines() }

// Table returns a summary, and a row for each kind of loss or change, most severe first.
func (r Report) Table() message.Report {
	var notes message.Notes
	notes.AddCount(r.Missing, "chunk", "The export leaves out %s, because the game saves only land where something has changed.")
	if r.hasUnsafeSpawn {
		notes = append(notes, message.New("The export has no dry ground, so the player starts on water or in the air."))
	}
	return r.ledger.Report().Merge(message.Report{Notes: notes})
}
