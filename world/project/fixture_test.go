package project

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"terrace/voxel"
)

// The fixtures are formatted as text here, independently of Node.writeXML.

func formatValue(name, typeName, value string) string {
	return fmt.Sprintf(`<Value Name="%s" Type="%s" Value="%s" />`, name, typeName, value)
}

func formatGroup(name string, children ...string) string {
	return fmt.Sprintf(`<Values Name="%s">%s</Values>`, name, strings.Join(children, ""))
}

func formatEntity(id int, name string, children ...string) string {
	return fmt.Sprintf(`<Entity Id="%d" Name="%s">%s</Entity>`, id, name, strings.Join(children, ""))
}

func formatBody(position string, values ...string) string {
	return formatGroup("Body", formatValue("Position", "Vector3", position), strings.Join(values, ""))
}

func formatSlot(slot, contents, count int, values ...string) string {
	return formatGroup(fmt.Sprint("Slot", slot),
		formatValue("Contents", "int", fmt.Sprint(contents)), formatValue("Count", "int", fmt.Sprint(count)), strings.Join(values, ""))
}

func formatChest(id int, coordinates string, slots ...string) string {
	return formatEntity(id, "Chest",
		formatGroup("BlockEntity", formatValue("Coordinates", "Point3", coordinates)), formatGroup("Chest", formatGroup("Slots", slots...)))
}

func formatSettings(values ...string) string { return formatGroup("GameInfo", values...) }

func formatSaplings(texts ...string) string {
	var values []string
	for i, text := range texts {
		values = append(values, formatValue(fmt.Sprint(i), "string", text))
	}
	return formatGroup("SaplingBlockBehavior", formatGroup("Saplings", values...))
}

func formatMagnets(text string) string {
	return formatGroup("MagnetBlockBehavior", formatValue("Magnets", "string", text))
}

func formatVoltages(text string) string {
	return formatGroup("Electricity", formatValue("VoltagesByCell", "string", text))
}

func parseFixture(t *testing.T, subsystems string, entities ...string) *Document {
	t.Helper()
	return mustParse(t, "<Project><Subsystems>"+subsystems+"</Subsystems><Entities>"+strings.Join(entities, "")+"</Entities></Project>")
}

// applyEdit returns doc with the changes that edit records.
func applyEdit(t *testing.T, doc *Document, edit func(*Editor)) *Document {
	t.Helper()
	e := doc.Edit()
	edit(e)
	editedDoc, err := e.Apply()
	must(t, err)
	return editedDoc
}

func checkEqual[T any](t *testing.T, label string, actual, expected T) {
	t.Helper()
	if !reflect.DeepEqual(actual, expected) {
		t.Errorf("%s is %+v, expected %+v", label, actual, expected)
	}
}

// describeEntries returns "kind x,y,z" for each entry of doc.
func describeEntries(doc *Document) (descriptions []string) {
	for _, entry := range doc.Entries() {
		descriptions = append(descriptions, fmt.Sprintf("%s %v", entry.Kind, entry.Pos))
	}
	return descriptions
}

// identityCodec stores a cell as its own number.
var identityCodec = ItemCodec{
	Decode: func(contents int64) voxel.Cell { return voxel.Cell(contents) },
	Encode: func(item voxel.Cell) (int64, bool) { return int64(item), true },
}
