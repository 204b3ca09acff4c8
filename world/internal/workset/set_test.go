package workset

import (
	"errors"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/spill"
)

var (
	savedPos   = voxel.ChunkPos{X: 1}
	editedPos  = voxel.ChunkPos{X: 2}
	damagedPos = voxel.ChunkPos{X: 3}
	missingPos = voxel.ChunkPos{X: 4}
	failingPos = voxel.ChunkPos{X: 5}

	errRead = errors.New("read failed")
)

// newChunk returns a chunk whose only block is id, at the bottom of column 0.
func newChunk(id voxel.ID) *voxel.Chunk {
	chunk := new(voxel.Chunk)
	chunk.Columns[0][0] = id.Cell()
	return chunk
}

func newTestSet() *Set {
	editedState := NewState(newChunk(voxel.Sand))
	return New(Source{
		GetEdited: func(pos voxel.ChunkPos) (*State, bool) {
			if pos == editedPos {
				return editedState, true
			}
			return nil, false
		},
		ReadSaved: func(pos voxel.ChunkPos, _ *voxel.ClimateMap) (*rle.Chunk, error) {
			switch pos {
			case damagedPos:
				return nil, &voxel.DamageError{}
			case failingPos:
				return nil, errRead
			case missingPos:
				return nil, nil
			}
			return rle.PackChunk(newChunk(voxel.Dirt)), nil
		},
	}, spill.New(0, nil))
}

func setBottomBlock(s *Set, pos voxel.ChunkPos, id voxel.ID) {
	s.MutableColumns(s.Get(pos))[0] = rle.Pack(&newChunk(id).Columns[0])
}

func getBottomBlock(s *Set, state *State) voxel.ID { return s.Columns(state)[0].Cell(0).ID() }

func TestGetPrefersEditedChunkToSavedOne(t *testing.T) {
	s := newTestSet()
	for pos, expected := range map[voxel.ChunkPos]voxel.ID{savedPos: voxel.Dirt, editedPos: voxel.Sand, missingPos: voxel.Air, damagedPos: voxel.Air} {
		chunk := s.Get(pos)
		if actual := getBottomBlock(s, chunk.Current); actual != expected || chunk.Exists != (expected != voxel.Air) || chunk.IsDamaged != (pos == damagedPos) {
			t.Errorf("%v: block %d, expected %d; %+v", pos, actual, expected, chunk)
		}
	}
	if s.Err() != nil {
		t.Errorf("a damaged chunk failed the set: %v", s.Err())
	}
	s.Get(failingPos)
	if !errors.Is(s.Err(), errRead) {
		t.Errorf("Err = %v, expected %v", s.Err(), errRead)
	}
}

func TestModificationDoesNotAffectPublishedState(t *testing.T) {
	s := newTestSet()
	setBottomBlock(s, savedPos, voxel.Clay)
	publishedChanges := s.TakeUnpublished()
	setBottomBlock(s, savedPos, voxel.Gravel)
	s.MutableClimate(s.Get(savedPos))[0] = 7
	change := publishedChanges[0]
	if getBottomBlock(s, change.Before) != voxel.Dirt || getBottomBlock(s, change.After) != voxel.Clay || change.After.Climate[0] != 0 {
		t.Errorf("the published change was modified: %+v", change)
	}
	if firstChanges, secondChanges := s.TakeUnpublished(), s.TakeUnpublished(); len(firstChanges) != 1 || len(secondChanges) != 0 {
		t.Errorf("TakeUnpublished returned %d and then %d changes, expected 1 and 0", len(firstChanges), len(secondChanges))
	}
}

func TestClimateChangeSharesCells(t *testing.T) {
	s := newTestSet()
	s.MutableClimate(s.Get(savedPos))[3] = 9
	change := s.CollectChanges(t.Context())[0]
	if change.Before.Cells != change.After.Cells || change.Before.Climate[3] != 0 || change.After.Climate[3] != 9 {
		t.Errorf("change = %+v", change)
	}
}

func TestCollectChangesOmitsRestoredAndOnlyPredictedChunks(t *testing.T) {
	for _, isForced := range []bool{false, true} {
		s := newTestSet()
		s.Source.Generate = func(_ voxel.ChunkPos, into *voxel.Chunk) { *into = *newChunk(voxel.Granite) }
		setBottomBlock(s, savedPos, voxel.Clay)
		setBottomBlock(s, savedPos, voxel.Dirt)
		s.Remove(s.Get(editedPos))
		s.Get(missingPos).IsCreationForced = isForced
		changes := NewChangeMap(s.CollectChanges(t.Context()))
		_, hasRestored := changes[savedPos]
		_, hasPredicted := changes[missingPos]
		if hasRestored || hasPredicted != isForced || changes[editedPos].Before == nil || changes[editedPos].After != nil {
			t.Errorf("forced=%t: changes = %+v", isForced, changes)
		}
	}
}

func TestRevertRepublishesOnlyPublishedChunks(t *testing.T) {
	s := newTestSet()
	setBottomBlock(s, savedPos, voxel.Clay)
	s.TakeUnpublished()
	setBottomBlock(s, editedPos, voxel.Clay)
	s.Revert()
	if changes := s.TakeUnpublished(); len(changes) != 1 || changes[0].Pos != savedPos || changes[0].After != changes[0].Before {
		t.Errorf("changes = %+v", changes)
	}
}

func TestClosedSetReturnsDamagedChunks(t *testing.T) {
	s := newTestSet()
	s.Get(savedPos)
	s.Close()
	if chunk := s.Get(savedPos); !chunk.IsDamaged || chunk.Exists {
		t.Errorf("chunk = %+v", chunk)
	}
}
