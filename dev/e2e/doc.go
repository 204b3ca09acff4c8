// Package e2e holds the scripted tests of the real window, which run it under Xvfb.
package e2e
