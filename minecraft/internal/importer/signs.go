package importer

import (
	"encoding/json"
	"iter"
	"slices"
	"strings"

	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// plainSignDataVersion is the first DataVersion in which sign lines are not JSON strings.
const plainSignDataVersion = 4298

// maxTextDepth limits the nesting of lists and compounds in a sign line. Each level rescans its subtree, so it also
// limits the time per byte.
const maxTextDepth = 32

// entityTags holds the block entity fields that are converted. Unlike a Get per field, readEntityTags scans a
// large entity only once.
type entityTags struct {
	lootTable, frontText, backText nbt.Tag
	// Before 1.20, a sign has one side, with a field for each line.
	legacyLines [mapping.SignLineCount]nbt.Tag
	legacyColor nbt.Tag
}

func readEntityTags(entity nbt.Tag) (tags entityTags) {
	for name, field := range entity.Fields() {
		switch string(name) {
		case "LootTable":
			tags.lootTable = field
		case "front_text":
			tags.frontText = field
		case "back_text":
			tags.backText = field
		case "Text1", "Text2", "Text3", "Text4":
			tags.legacyLines[name[len("Text")]-'1'] = field
		case "Color":
			tags.legacyColor = field
		}
	}
	return tags
}

// readSignSides returns the sides of a sign that have text, front first. exceedsLimits reports whether a side was
// omitted because of maxTagSize or maxTextDepth.
func readSignSides(tags entityTags, dataVersion int) (sides []voxel.Detail, exceedsLimits bool) {
	addSide := func(messages iter.Seq[nbt.Tag], dye string) {
		lines, ok := readSignLines(messages, dataVersion)
		exceedsLimits = exceedsLimits || !ok
		if strings.Join(lines, "") == "" {
			return
		}
		detail := voxel.Detail{Lines: lines}
		if dyeIndex := slices.Index(mapping.DyeNames(), dye); dyeIndex >= 0 && dye != "black" {
			detail.Colors = slices.Repeat([]voxel.RGB{mapping.DyeColor(dyeIndex)}, len(lines))
		}
		sides = append(sides, detail)
	}
	for _, side := range []nbt.Tag{tags.frontText, tags.backText} {
		if len(side.Payload()) > maxTagSize {
			exceedsLimits = true
			continue
		}
		addSide(side.Get("messages").Items(), side.Get("color").Text())
	}
	addSide(slices.Values(tags.legacyLines[:]), tags.legacyColor.Text())
	return sides, exceedsLimits
}

// readSignLines returns the plain text of the first mapping.SignLineCount messages, padded with empty lines. It
// returns nil, false if they exceed maxTagSize or maxTextDepth.
func readSignLines(messages iter.Seq[nbt.Tag], dataVersion int) (lines []string, ok bool) {
	lines = make([]string, mapping.SignLineCount)
	i, encodedSize := 0, 0
	for message := range messages {
		if i == len(lines) {
			break
		}
		encodedSize += len(message.Payload())
		var builder strings.Builder
		if encodedSize > maxTagSize || !writeNBTText(&builder, message, 0) {
			return nil, false
		}
		text := builder.String()
		if message.Type == nbt.TypeString && dataVersion < plainSignDataVersion {
			text = flattenJSONText(decodeJSONLine(text))
		}
		lines[i] = strings.Clone(level.StripFormatting(text)) // a truncated line must not retain the buffer of text
		i++
	}
	return lines, true
}

// writeNBTText writes the plain text of an NBT text component to dst, without styles and click events. depth is the
// nesting depth of component. It returns false if the text is nested deeper than maxTextDepth.
func writeNBTText(dst *strings.Builder, component nbt.Tag, depth int) bool {
	if depth > maxTextDepth {
		return false
	}
	dst.WriteString(component.Text())
	for element := range component.Items() {
		if !writeNBTText(dst, element, depth+1) {
			return false
		}
	}
	// A heterogeneous list wraps each element in a compound, under the empty name.
	fieldNames := [...]string{"", "text", "extra"}
	var children [len(fieldNames)]nbt.Tag
	for name, field := range component.Fields() {
		if i := slices.Index(fieldNames[:], string(name)); i >= 0 {
			children[i] = field
		}
	}
	for _, child := range children {
		if child.Exists() && !writeNBTText(dst, child, depth+1) {
			return false
		}
	}
	return true
}

// decodeJSONLine decodes a JSON text component. It returns text unchanged if that is not JSON, as in the oldest
// signs.
func decodeJSONLine(text string) (component any) {
	if text == "null" {
		return ""
	}
	if !strings.ContainsAny(text, `"{[`) || json.Unmarshal([]byte(text), &component) != nil {
		return text
	}
	return component
}

// flattenJSONText returns the plain text of a decoded JSON text component, without styles and click events.
func flattenJSONText(component any) string {
	var text strings.Builder
	switch c := component.(type) {
	case string:
		return c
	case map[string]any:
		return flattenJSONText([]any{c[""], c["text"], c["extra"]})
	case []any:
		for _, part := range c {
			text.WriteString(flattenJSONText(part))
		}
	}
	return text.String()
}
