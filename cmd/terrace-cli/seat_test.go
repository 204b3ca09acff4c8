package main

import "testing"

func TestCopyWithoutYIsSeated(t *testing.T) {
	newFlatFixture(t, "2.4").runScript(`
		fill W --block planks --heights 65,66 --area 1,1,3,3
		raise W --by 5 --area 14,14,30,30 --blend 0
		copy W --area 0,0,4,4 --cut --at 20,20 => Moved it
		count W --area 20,20,24,24 --heights 70,70 => planks
		count W --area 20,20,24,24 --heights 71,71 => planks
		check W => nothing is wrong`)
}
