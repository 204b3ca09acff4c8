package gamestate

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/project"
)

// NewExcerpt returns a project with designs and the entries at the positions that containsCell accepts. See
// [project.Document.NewExcerpt]. [LoadExcerpt] makes it the source of a paste.
func (s *Snapshot) NewExcerpt(containsCell func(voxel.BlockPos) bool, designs map[int]voxel.Design) (*project.Document, error) {
	codec := NewItemCodec(s.Blocks)
	codec.Encode = NewItemCodec(s.Blocks.WithEggVersion(s.Blocks.Version())).Encode // an excerpt is not marked as a fork's
	return s.Document.NewExcerpt(project.ExcerptOptions{
		Version: s.Blocks.Version(), IsModded: IsModded(s.Document), ContainsCell: containsCell, Codec: codec, Designs: designs,
	})
}

// LoadExcerpt returns the snapshot of doc, a result of [Snapshot.NewExcerpt].
func LoadExcerpt(doc *project.Document) (*Snapshot, error) {
	version, isValid := voxel.ParseVersion(ReadVersion(doc))
	if !isValid {
		return nil, message.Errorf("its game version is not a number")
	}
	return &Snapshot{Document: doc, Blocks: NewCatalogue(version, doc)}, nil
}
