// Package version names the running program, for --version and for the record of each run.
package version

import "runtime/debug"

// Release is the number of this release.
const Release = "1.0.0"

// commitDigits are enough to name a commit.
const commitDigits = 8

// String is the release, followed by the commit that the program was built from if that is known.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == "github.com/revdb/revdb" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" && len(setting.Value) >= commitDigits {
				return Release + "+" + setting.Value[:commitDigits]
			}
		}
	}
	return Release
}
