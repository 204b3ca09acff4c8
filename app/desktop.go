package app

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// fitToDesktop shrinks a window that is larger than the primary monitor's work area. It queries GLFW, because Fyne
// does not expose the screen size. Call it on the UI thread after the window is shown.
func fitToDesktop(fyneWindow fyne.Window) {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	size, scale := fyneWindow.Canvas().Size(), fyneWindow.Canvas().Scale()
	desktopSize := fyne.NewSize(float32(width)/scale, float32(height)/scale)
	if clampedSize := clampWindowSize(size, desktopSize); clampedSize != size {
		fyneWindow.Resize(clampedSize)
		fyneWindow.CenterOnScreen()
	}
}

// clampWindowSize returns size unchanged if it fits desktop or desktop is unknown (zero). Otherwise it limits size
// to desktop minus the window frame.
func clampWindowSize(size, desktopSize fyne.Size) fyne.Size {
	const frameWidth, frameHeight = 16, 64 // keeps the title bar of a centered window on the screen
	if desktopSize.Width <= frameWidth || desktopSize.Height <= frameHeight || size.Min(desktopSize) == size {
		return size
	}
	return size.Min(desktopSize.SubtractWidthHeight(frameWidth, frameHeight))
}
