package panels

import (
	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/tools/spec"
	"terrace/workspace"
)

// IDs of the tools that have no specification in package spec.
const (
	MoveTool       = "move"
	SelectTool     = "select"
	BuildTool      = "build"
	RoomTool       = "room"
	CorridorTool   = "corridor"
	TextTool       = "text"
	ShapesTool     = "shapes"
	BallTool       = "ball"
	PasteTool      = "paste"
	CreatureTool   = "creatures"
	CircuitTool    = "circuits"
	SectionTool    = "section"
	ProtectionTool = "protection"
)

// Tool is a way to use the mouse in the views. Name and Hint are translated.
type Tool struct {
	// ID is also the base name of the tool's icon.
	ID, Name, Hint string
	Key            rune
	// Spec is nil for the tools whose IDs are declared in this package.
	Spec       *spec.Tool
	buildPanel func(*formBuilder)
}

// Layer returns the map layer that displays the tool's effect.
func (t Tool) Layer() tile.Layer {
	if t.Spec == nil {
		return tile.Terrain
	}
	layer, _ := tile.ParseLayer(t.Spec.Layer)
	return max(layer, tile.Terrain)
}

// ToolState holds the per-world options of the Select and Look below tools.
type ToolState struct {
	SelectMode workspace.CombineMode
	// While IsCutEnabled is true, the map hides the cells above CutY.
	IsCutEnabled bool
	CutY         int
}

// ListTools returns all tools. state may be nil if their option panels are never built.
func ListTools(state *ToolState) []Tool {
	allTools := []Tool{
		{ID: MoveTool, Name: ui.Tr("Move"), Key: 'm', Hint: ui.Tr("Drag to look around. Click a chest, a sign or a player to change it. Drag a player, an animal or a flag to move it.")},
		{ID: SelectTool, Name: ui.Tr("Select"), Key: 's', buildPanel: func(form *formBuilder) { buildSelectPanel(form, state) }},
	}
	for _, toolSpec := range spec.All() {
		allTools = append(allTools, Tool{
			ID: toolSpec.ID, Name: ui.Tr(toolSpec.Name), Hint: ui.Tr(toolSpec.Hint), Key: toolSpec.Key, Spec: toolSpec,
			buildPanel: func(form *formBuilder) { buildSpecPanel(form, toolSpec) },
		})
	}
	allTools = append(allTools, listBuildingTools(state)...)
	return append(allTools, Tool{
		ID: PasteTool, Name: ui.Tr("Paste"), Key: 'v', buildPanel: buildPastePanel,
	}, Tool{
		ID: CreatureTool, Name: ui.Tr("Creatures"), buildPanel: buildCreaturePanel,
		Hint: ui.Tr("Click to add. Drag one to move it. The right button removes one."),
	}, Tool{
		ID: CircuitTool, Name: ui.Tr("Circuits"), buildPanel: buildCircuitPanel,
		Hint: ui.Tr("Click a wire or a part to see what it is connected to."),
	}, Tool{
		ID: SectionTool, Name: ui.Tr("Look below"), Key: 'x', buildPanel: func(form *formBuilder) { buildSectionPanel(form, state) },
		Hint: ui.Tr("Drag a line to see the land along it from the side."),
	}, Tool{
		ID: ProtectionTool, Name: ui.Tr("Protection"), buildPanel: buildProtectionPanel,
		Hint: ui.Tr("Orange is built, so the land tools leave it alone. Click it to treat it as land: it turns green. Click anything else to protect it."),
	})
}

func buildProtectionPanel(form *formBuilder) {
	form.addHint(ui.Tr("Drag to protect a rectangle. Drag with the right button to treat one as land."))
	form.addHint(ui.Tr("This changes no block. Terrace remembers your choice on this computer when you save."))
}

// Variant is a named configuration of a tool. Apply sets the corresponding option.
type Variant struct {
	Name  string
	Apply func()
}

// ListVariants returns the variants of t whose name differs from the tool's, such as Volcano or Drain.
func (t Tool) ListVariants(session *workspace.Workspace) (variants []Variant) {
	addVariant := func(name string, apply func()) {
		if name != t.Name {
			variants = append(variants, Variant{name, apply})
		}
	}
	switch {
	case t.ID == ShapesTool:
		for _, solid := range listSolidOptions() {
			addVariant(solid.Label(), func() { session.Build.Shape.Solid = solid.Value() })
		}
	case t.Spec != nil:
		for _, choice := range t.Spec.Choices() {
			for _, option := range ui.ListChoiceOptions(choice, session.World.Catalogue().Version()) {
				addVariant(option.Label(), func() { session.Tools.Values(t.Spec)[choice.Key] = option.Value() })
			}
		}
	}
	return variants
}
