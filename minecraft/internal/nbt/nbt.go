// Package nbt reads and writes Named Binary Tags, the serialization format of Minecraft's files.
package nbt

// Type is the type ID of a tag.
type Type byte

// The tag types. The values are those of the format.
const (
	TypeEnd Type = iota
	TypeByte
	TypeShort
	TypeInt
	TypeLong
	TypeFloat
	TypeDouble
	TypeByteArray
	TypeString
	TypeList
	TypeCompound
	TypeIntArray
	TypeLongArray
)

// ByteOrder selects the NBT variant: Java Edition is big-endian, Bedrock Edition little-endian.
type ByteOrder bool

// The byte orders.
const (
	BigEndian    ByteOrder = false
	LittleEndian ByteOrder = true
)
