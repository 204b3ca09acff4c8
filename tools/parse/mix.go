package parse

import (
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
)

// ParseMix parses blocks that are separated by commas, each with an optional "=WEIGHT": "cobblestone=70,gravel=30". Either
// all or none have a weight.
func (n BlockIndex) ParseMix(text string) (mix voxel.Mix, err error) {
	const maxWeight = 1_000_000
	entries := strings.Split(normalizeText(text), ",")
	if len(entries) > voxel.MaxMixSize {
		return mix, message.Errorf("a mix can have at most %d blocks", voxel.MaxMixSize)
	}
	for i, entry := range entries {
		name, weightText, hasWeight := strings.Cut(entry, "=")
		mix[i].Weight = voxel.DefaultMixWeight
		if hasWeight || strings.Contains(text, "=") {
			mix[i].Weight, err = strconv.Atoi(strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(weightText), "%")))
		}
		if err != nil || mix[i].Weight < 1 || mix[i].Weight > maxWeight {
			return mix, message.Errorf("%q needs a weight from 1 to %d, as in cobblestone=70,gravel=30", entry, maxWeight)
		}
		if mix[i].Cell, err = n.ParseBlock(name, false); err != nil {
			return mix, err
		}
	}
	return mix, nil
}
