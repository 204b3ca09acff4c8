package project

import "strconv"

func (e *Editor) addNumberedChild(list, n *Node, attr string) {
	n.setAttr(attr, strconv.Itoa(e.allocateIndex(list, attr)))
	e.addChild(list, n)
}

func (e *Editor) allocateIndex(list *Node, attr string) int {
	lastIndex, isCached := e.lastIndices[list]
	if !isCached {
		if nextID, err := strconv.Atoi(list.Attr("NextID")); err == nil {
			lastIndex = nextID - 1
		}
		lastIndex = max(lastIndex, findMaxIndex(list, attr))
	}
	e.lastIndices[list] = lastIndex + 1
	return lastIndex + 1
}

func findMaxIndex(list *Node, attr string) (maxIndex int) {
	for _, n := range list.Children() {
		if index, err := strconv.Atoi(n.Attr(attr)); err == nil {
			maxIndex = max(maxIndex, index)
		}
	}
	return maxIndex
}

// advanceNextID sets the NextID attribute, which modded games use, above the last ID that this editor allocated.
func (e *Editor) advanceNextID() {
	for list, lastIndex := range e.lastIndices {
		if list.Attr("NextID") != "" {
			e.SetAttr(list, "NextID", strconv.Itoa(lastIndex+1))
		}
	}
}
