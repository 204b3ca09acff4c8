package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"terrace/voxel"
)

// appTheme is Fyne's default theme with custom colors and smaller sizes.
type appTheme struct {
	fyne.Theme
	variant string // "light", "dark", or "" to follow the system
}

func NewTheme(variant string) appTheme { return appTheme{theme.DefaultTheme(), variant} }

func NewHexColor(rgba uint32) color.NRGBA {
	return color.NRGBA{R: uint8(rgba >> 24), G: uint8(rgba >> 16), B: uint8(rgba >> 8), A: uint8(rgba)}
}

// themeColors holds the light and the dark value of each overridden color, as 0xRRGGBBAA.
var themeColors = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNamePrimary:             {0x1F7A4DFF, 0x5CC48AFF},
	theme.ColorNameForegroundOnPrimary: {0xFFFFFFFF, 0x0E1F16FF},
	theme.ColorNameHyperlink:           {0x1F7A4DFF, 0x5CC48AFF},
	theme.ColorNameFocus:               {0x1F7A4D30, 0x5CC48A38},
	theme.ColorNameSelection:           {0x1F7A4D38, 0x5CC48A40},
	theme.ColorNameForeground:          {0x20262AFF, 0xECEFEDFF},
	theme.ColorNamePlaceHolder:         {0x5F686CFF, 0xA2ABA8FF},
	theme.ColorNameDisabled:            {0x9AA2A4FF, 0x6C7574FF},
	theme.ColorNameDisabledButton:      {0xEEF0EDFF, 0x272C2EFF},
	theme.ColorNameBackground:          {0xF8F9F6FF, 0x1E2224FF},
	theme.ColorNameOverlayBackground:   {0xFFFFFFFF, 0x252A2DFF},
	theme.ColorNameMenuBackground:      {0xFFFFFFFF, 0x2B3134FF},
	theme.ColorNameHeaderBackground:    {0xEEF1ECFF, 0x181B1DFF},
	theme.ColorNameButton:              {0xE5E9E3FF, 0x363D40FF},
	theme.ColorNameInputBackground:     {0xE9ECE7FF, 0x14171AFF},
	theme.ColorNameInputBorder:         {0xB4BCB6FF, 0x566062FF},
	theme.ColorNameSeparator:           {0xD5DAD3FF, 0x363D40FF},
}

func (t appTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.variant {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	colorPair, isOverridden := themeColors[name]
	if !isOverridden {
		return t.Theme.Color(name, variant)
	}
	color := NewHexColor(colorPair[1])
	if variant == theme.VariantLight {
		color = NewHexColor(colorPair[0])
	}
	if name == theme.ColorNameForeground {
		return adjustAlphaForShortcuts(color)
	}
	return color
}

// adjustAlphaForShortcuts works around a bug in Fyne's menus, which draw a shortcut with the low bytes of the
// foreground's 16-bit channels after scaling alpha by 0.95. An opaque color yields alpha 0x32; the returned color
// yields 0xD1.
func adjustAlphaForShortcuts(c color.NRGBA) color.Color {
	r, g, b, _ := c.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xFF99}
}

// Font returns a font that contains only Chinese glyphs. Fyne falls back to its own font and then to the system
// fonts.
func (t appTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace || style.Symbol:
		return t.Theme.Font(style)
	case style.Bold:
		return LoadAsset("fonts/chinese-bold.otf")
	}
	return LoadAsset("fonts/chinese-regular.otf")
}

func (t appTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameCaptionText:
		return 11.5
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameScrollBarSmall:
		return 5
	}
	return t.Theme.Size(name)
}

func ToOpaqueColor(c voxel.RGB) color.NRGBA { return color.NRGBA{R: c.R, G: c.G, B: c.B, A: 255} }
