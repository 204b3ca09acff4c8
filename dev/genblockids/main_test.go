package main

import (
	"bytes"
	"os"
	"testing"
)

func TestCommittedConstantsMatchBlockTable(t *testing.T) {
	table, err := os.ReadFile("../../voxel/blocks.tsv")
	if err != nil {
		t.Fatal(err)
	}
	expected, err := generateSource(string(table))
	if err != nil {
		t.Fatal(err)
	}
	actual, err := os.ReadFile("../../voxel/ids.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(actual, expected) {
		t.Error("voxel/ids.go is out of date; run go generate ./voxel")
	}
}
