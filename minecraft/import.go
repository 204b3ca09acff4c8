package minecraft

import (
	"terrace/internal/message"
	"terrace/minecraft/internal/importer"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// ReadSchematic reads the build at path: a Sponge or MCEdit schematic, a Litematica file, a structure of either
// edition, or the first of these in a zip archive.
//
// The cells have the IDs and data of the latest game version, but are restricted to the blocks that exist in
// catalog, so [voxel.Catalogue.FromCanonical] converts them without further loss. Paint indices refer to palette.
// Signs with text, containers with items and the cells of creatures have a [voxel.Detail].
func ReadSchematic(path string, catalog *voxel.Catalogue, palette voxel.Palette) (*voxel.Structure, ImportReport, error) {
	source, note, err := openBuild(path)
	var build importer.Build
	if err == nil {
		var matcher *importer.BlockMatcher
		if matcher, err = importer.NewBlockMatcher(catalog, palette); err == nil {
			build, err = matcher.ConvertSchematic(source)
		}
	}
	if err != nil {
		return nil, ImportReport{}, message.Errorf("cannot read the schematic %s: %w", path, err)
	}
	report := ImportReport{ledger: build.Ledger, mask: build.Mask}
	if !note.IsEmpty() {
		report.notes = []message.Text{note}
	}
	if source.IsNewer {
		report.notes = append(report.notes, newerVersionNote)
	}
	return build.Structure, report, nil
}

var newerVersionNote = message.New("It was saved by a newer version than Terrace knows. Look closely at the result.")

// ImportReport accounts for every block, item, sign and entity of an import.
type ImportReport struct {
	ledger ledger.Ledger
	mask   *cellset.Set
	notes  []message.Text
}

// Blocks returns the number of non-air source blocks, except those outside the imported heights.
func (r ImportReport) Blocks() int64 {
	return r.ledger.CountSource(ledger.Block) - r.ledger.Sum(ledger.Block, ledger.TooDeep, ledger.TooHigh)
}

// Cells returns the cells that belong to a build, or nil if its whole bounding box does.
func (r ImportReport) Cells() *cellset.Set { return r.mask }

// Warnings returns [ImportReport.Table] as English lines.
func (r ImportReport) Warnings() []string { return message.FormatEnglish(r.Notes()) }

// Notes returns the [ImportReport.Warnings] as translatable messages.
func (r ImportReport) Notes() []message.Text { return r.Table().Lines() }

// Table returns a summary, and a row for each kind of loss or change, most severe first.
func (r ImportReport) Table() message.Report {
	return message.Report{Notes: r.notes}.Merge(r.ledger.Report())
}
