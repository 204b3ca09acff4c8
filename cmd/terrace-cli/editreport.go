package main

import (
	"terrace/analysis/stability"
	"terrace/tools"
	"terrace/world"
	"terrace/world/storage"
)

// editReport is the JSON output of an editing command. Its JSON keys are a stable interface.
type editReport struct {
	Summary string `json:"summary"`

	CellCount            int `json:"cells"`
	OutsideCellCount     int `json:"outside"`
	ColumnCount          int `json:"columns"`
	ClimateColumnCount   int `json:"climates"`
	ChunkCount           int `json:"chunks"`
	CreatedChunkCount    int `json:"created"`
	SkippedChunkCount    int `json:"skipped"`
	ProtectedColumnCount int `json:"protected"`
	ClampedColumnCount   int `json:"clamped"`

	RemovedBuiltCount     int            `json:"builtRemoved"`
	LostItemCounts        map[string]int `json:"itemsLost"`
	AddedWaterCount       int            `json:"waterAdded"`
	AddedMagmaCount       int            `json:"magmaAdded"`
	AddedTreeCount        int            `json:"treesAdded"`
	RemovedTreeCount      int            `json:"treesRemoved"`
	MovedCreatureCount    int            `json:"creaturesMoved"`
	AddedCreatureCount    int            `json:"creaturesAdded"`
	RemovedCreatureCount  int            `json:"creaturesRemoved"`
	UnsupportedBlockCount int            `json:"unsupported"`

	Notes        []string `json:"notes"`
	SavedPath    *string  `json:"saved"`  // null if nothing was written
	BackupNumber *int     `json:"backup"` // null if no backup was taken
}

func newEditReport(summary string, stats world.ChangeStats) editReport {
	r := editReport{
		Summary: summary, CellCount: stats.CellCount, OutsideCellCount: stats.OutsideCellCount, ColumnCount: stats.ColumnCount, ClimateColumnCount: stats.ClimateColumnCount,
		RemovedBuiltCount: stats.RemovedBuiltCount, LostItemCounts: map[string]int{}, AddedWaterCount: stats.AddedWaterCount, AddedMagmaCount: stats.AddedMagmaCount,
		AddedTreeCount: stats.AddedTreeCount, RemovedTreeCount: stats.RemovedTreeCount, MovedCreatureCount: stats.MovedCreatureCount, UnsupportedBlockCount: stats.HazardCounts[stability.Unsupported],
		AddedCreatureCount: stats.AddedCreatureCount, RemovedCreatureCount: stats.RemovedCreatureCount,
	}
	for _, item := range stats.LostItems {
		r.LostItemCounts[item.Name] = item.Count
	}
	return r
}

func newResultReport(result tools.Result) editReport {
	r := newEditReport(result.Summary().String(), result.Stats)
	r.ChunkCount, r.CreatedChunkCount, r.SkippedChunkCount = result.ChunkCount, result.CreatedChunkCount, result.UnsavedChunkCount+result.DamagedChunkCount
	r.ProtectedColumnCount, r.ClampedColumnCount = result.Protected.Count(), result.ClampedColumnCount
	return r
}

// newProjectReport returns the report of an edit that changes only the project file. It uses summary only if the
// project changed.
func newProjectReport(summary string, result world.CommitResult) editReport {
	if !result.Stats.IsProjectChanged {
		return newResultReport(tools.Result{})
	}
	return newEditReport(summary, result.Stats)
}

// setSaveResult adds the warnings printed so far, the saved path and the backup number. path is empty if nothing
// was saved.
func (r *editReport) setSaveResult(c *console, path string, saveResult storage.SaveResult) {
	r.Notes = append([]string{}, c.warnings...)
	if path != "" {
		r.SavedPath = &path
	}
	if saveResult.BackupNumber != 0 {
		r.BackupNumber = &saveResult.BackupNumber
	}
}
