package app

import (
	"testing"

	"fyne.io/fyne/v2"
)

func TestClampWindowSizeShrinksOnlyOnSmallDesktop(t *testing.T) {
	defaultSize := fyne.NewSize(1200, 760)
	for desktopSize, expected := range map[fyne.Size]fyne.Size{
		fyne.NewSize(1920, 1040): defaultSize,
		fyne.NewSize(1366, 728):  fyne.NewSize(1200, 664),
		fyne.NewSize(1024, 768):  fyne.NewSize(1008, 704),
		{}:                       defaultSize,
	} {
		if actual := clampWindowSize(defaultSize, desktopSize); actual != expected {
			t.Errorf("desktop %v: window size = %v, expected %v", desktopSize, actual, expected)
		}
	}
}
