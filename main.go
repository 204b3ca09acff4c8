// Terrace is a desktop editor for Survivalcraft worlds.
//
// Usage:
//
//	terrace [WORLD]
package main

import (
	"flag"
	"fmt"
	"os"

	"terrace/app"
	"terrace/internal/program"
)

func main() {
	showsVersion := flag.Bool("version", false, "print the version and exit")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: terrace [--version] [WORLD]\n\nWORLD is a .scworld file or a world's folder. For scripts, use terrace-cli.")
	}
	flag.Parse()
	switch {
	case *showsVersion:
		fmt.Println("terrace version", program.Version)
	case flag.NArg() > 1:
		flag.Usage()
		os.Exit(2)
	default:
		if err := app.Run(flag.Arg(0)); err != nil {
			fmt.Fprintln(os.Stderr, "terrace:", err)
			os.Exit(1)
		}
	}
}
