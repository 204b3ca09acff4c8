package workspace

import (
	"testing"

	"terrace/tools"
	"terrace/voxel"
)

func TestProtectionGesturesUpdateTheMap(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	waitForCounts := func(protectedCount, unprotectedCount int) {
		f.waitUntil(func() bool {
			f.Protection.Update(newArea(0, 0, 31, 31))
			return f.Protection.Protected.Count() == protectedCount && f.Protection.Unprotected.Count() == unprotectedCount
		})
	}
	f.completeGesture(f.Protection.Start(newMapPointer(2, 2), false), newMapPointer(5, 6))
	waitForCounts(20, 0)
	f.completeGesture(f.Protection.Start(newMapPointer(0, 0), true), newMapPointer(9, 3))
	waitForCounts(12, 8)
	f.completeGesture(f.Protection.Start(newMapPointer(3, 5), false))
	waitForCounts(0, 20)
	f.expectNotification("Marked 12 columns as land")
	f.Protection.Update(voxel.Area{})
	if !f.Protection.Unprotected.Empty() {
		t.Error("an empty area does not clear the map")
	}
}
