package ui

// FileKind identifies the file browsers that share a remembered directory. Its values are stored in the settings.
type FileKind string

// Values of [FileKind]. An import or export format may derive another from its name.
const (
	OpenWorldFiles       FileKind = "open-world"
	SaveWorldFiles       FileKind = "save-world"
	MinecraftImportFiles FileKind = "import-minecraft"
	BlockMappingFiles    FileKind = "block-mapping"
	ScatterFiles         FileKind = "scatter"
	BrushImageFiles      FileKind = "brush-image"
	TexturePackFiles     FileKind = "texture-pack"
	ImageExportFiles     FileKind = "export-image"
	HeightmapExportFiles FileKind = "export-heightmap"
	FurniturePackFiles   FileKind = "furniture-pack"
	ModelExportFiles     FileKind = "export-model"
)
