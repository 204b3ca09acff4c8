package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"golang.org/x/sys/windows"
)

var immAssociateContextEx = windows.NewLazySystemDLL("imm32.dll").NewProc("ImmAssociateContextEx")

// setInputMethodEnabled restores the window's default input context, or detaches it. Call it on the UI thread.
func setInputMethodEnabled(native fyne.Window, enabled bool) {
	const iaceDefault = 0x10
	var flags uintptr
	if enabled {
		flags = iaceDefault
	}
	nativeWindow, isNative := native.(driver.NativeWindow)
	if !isNative || immAssociateContextEx.Find() != nil {
		return
	}
	nativeWindow.RunNative(func(context any) {
		if handles, ok := context.(driver.WindowsWindowContext); ok && handles.HWND != 0 {
			_, _, _ = immAssociateContextEx.Call(handles.HWND, 0, flags) // fails if no input method is installed
		}
	})
}
