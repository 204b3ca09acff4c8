package main

import (
	"go/parser"
	"go/token"
	"testing"
)

func TestFindViolationsReportsUnrelatedInitStatements(t *testing.T) {
	for code, expected := range map[string]int{
		"if err := f(); err != nil {}":           0,
		"if a.b, err = f(); err != nil {}":       0,
		"switch n := f(); { case n > 0: }":       0,
		"if j.brushing = true; !blends(op) {}":   1,
		"if stop(); done {}":                     1,
		"if a {} else if count++; b {}":          1,
		"switch view := f(); key { case view: }": 1,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+code+"}", 0)
		if err != nil {
			t.Fatal(err)
		}
		if actual := len(findViolations(file)); actual != expected {
			t.Errorf("%s: violation count = %d, expected %d", code, actual, expected)
		}
	}
}
