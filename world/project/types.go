package project

import (
	"strconv"
	"strings"
)

// longTypeNames maps the types that Terrace writes to their names in game versions up to 1.26.
var longTypeNames = map[string]string{
	"int": "System.Int32", "float": "System.Single", "double": "System.Double", "bool": "System.Boolean", "string": "System.String",
	"Vector3": "Microsoft.Xna.Framework.Vector3", "Color": "Microsoft.Xna.Framework.Color", "Point3": "Game.Point3",
}

// expandTypeNames replaces the type names in the detached node n and its descendants with their long forms.
func expandTypeNames(n *Node) {
	if longName := longTypeNames[n.Attr("Type")]; longName != "" {
		n.setAttr("Type", longName)
	}
	for _, child := range n.children {
		expandTypeNames(child)
	}
}

// shortenTypeName is the inverse of [expandTypeNames] for one type name.
func shortenTypeName(typeName string) string {
	for shortName, longName := range longTypeNames {
		if longName == typeName {
			return shortName
		}
	}
	return typeName
}

// componentCounts maps each built-in type to its number of numeric components, or to 0 if they are not checked.
var componentCounts = map[string]int{
	"int": 1, "long": 1, "float": 1, "double": 1, "Point2": 2, "Vector2": 2, "Point3": 3, "Vector3": 3, "Quaternion": 4,
	"bool": 0, "string": 0, "char": 0, "byte": 0, "sbyte": 0, "short": 0, "ushort": 0, "uint": 0, "ulong": 0, "decimal": 0, "object": 0,
	"Color": 0, "Vector4": 0, "Matrix": 0, "Plane": 0, "Ray2": 0, "Ray3": 0, "Box": 0, "Rectangle": 0,
	"BoundingBox": 0, "BoundingCircle": 0, "BoundingRectangle": 0, "BoundingSphere": 0,
}

// isParsable reports whether the game can parse value. A type name with a dot may be any class of the game or a
// mod, and is accepted unchecked.
func isParsable(value *Node) bool {
	typeName, text := value.Attr("Type"), value.Text()
	componentCount, isKnown := componentCounts[typeName]
	switch {
	case !isKnown:
		return strings.Contains(typeName, ".")
	case typeName == "bool":
		return strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
	case typeName == "int" || typeName == "long":
		_, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		return err == nil
	case componentCount == 0:
		return true
	}
	_, ok := ParseNumbers(strings.NewReplacer("NaN", "0", "Infinity", "0", "∞", "0").Replace(text), componentCount)
	return ok || componentCount == 1 && isNumber(text)
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return err == nil
}
