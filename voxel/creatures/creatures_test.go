package creatures

import (
	"testing"

	"terrace/voxel"
)

func TestListGrowsWithVersion(t *testing.T) {
	for version, expectedCount := range map[voxel.Version]int{voxel.Version128: 51, voxel.Version21: 55, voxel.Version22: 56, voxel.Version23: 58, voxel.Version24: 58} {
		if actualCount := len(List(version)); actualCount != expectedCount {
			t.Errorf("version %v has %d kinds, expected %d", version, actualCount, expectedCount)
		}
	}
}

func TestLookupFindsEveryKindAndOldNames(t *testing.T) {
	for _, kind := range List(voxel.Version24) {
		if Lookup(kind.Template) != kind {
			t.Errorf("Lookup(%q) does not return that kind", kind.Template)
		}
	}
	for template, expectedName := range map[string]string{"Wolf_Gray_NonVisited": "grey wolf", "Shark": "bull shark", "Alpaca_White": "alpaca"} {
		if actualName := GetName(template); actualName != expectedName {
			t.Errorf("GetName(%q) = %q, expected %q", template, actualName, expectedName)
		}
	}
	if Lookup("LandAnimal") != nil {
		t.Error("Lookup returns an abstract template")
	}
}
