package reconcile

import (
	"maps"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/voxel/transform"
	"terrace/world/project"
)

// mountedPlayerXML is a project in which player 2 rides horse 1.
const mountedPlayerXML = `<Project><Subsystems /><Entities>
<Entity Id="1" Name="Horse"><Values Name="Body"><Value Name="Position" Type="Vector3" Value="2.5,21,3.5" /></Values></Entity>
<Entity Id="2" Name="MalePlayer"><Values Name="Body">
<Value Name="Position" Type="Vector3" Value="2.75,22.5,3.25" /><Value Name="ParentBody" Type="string" Value="id:1:Body" />
</Values></Entity>
</Entities></Project>`

func TestRelocateEntitiesKeepsRiderOffsetWhenMoveChangesHeight(t *testing.T) {
	doc, err := project.Parse([]byte(mountedPlayerXML))
	if err != nil {
		t.Fatal(err)
	}
	// The ground is at y=20 in the source chunk and at y=30 in all others.
	sourceChunk := voxel.ChunkPos{}
	reconciler := NewDetached(doc, testBlocks, func(pos voxel.ChunkPos, _ *voxel.ClimateMap) (*rle.Chunk, error) {
		groundY := 30
		if pos == sourceChunk {
			groundY = 20
		}
		return rle.PackColumns(func(int) *voxel.Column { return newColumn(groundY, voxel.Air, groundY) }), nil
	})
	reconciler.Transfer = &Transfer{
		Transform:      transform.Transform{To: voxel.BlockPos{X: 32, Y: 10, Z: 48}, Width: 16, Depth: 16},
		ContainsSource: func(pos voxel.BlockPos) bool { return pos.Column().Chunk() == sourceChunk },
		RemovesSource:  true,
	}
	reconciler.RelocateEntities(nil)
	if doc, err = reconciler.Apply(); err != nil {
		t.Fatal(err)
	}
	actual := map[string]transform.Point{}
	for _, entity := range doc.ListPositionedEntities() {
		actual[entity.ID()] = entity.Point
	}
	if expected := (map[string]transform.Point{"1": {X: 34.5, Y: 31, Z: 51.5}, "2": {X: 34.75, Y: 32.5, Z: 51.25}}); !maps.Equal(actual, expected) {
		t.Errorf("positions by entity ID = %v, expected %v", actual, expected)
	}
}
