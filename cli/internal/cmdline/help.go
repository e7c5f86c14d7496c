package cmdline

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"
)

// writeHelp describes the command as typed so far. Its Description is printed as it stands.
func (l *Line) writeHelp(w io.Writer) error {
	command := l.command()
	name, operands := l.name(), command.ArgsUsage
	if len(command.Subcommands) > 0 {
		operands = "COMMAND"
	}
	page := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(page, "%s: %s\n\nUsage: %s [flags]\n", name, command.Usage, strings.TrimSpace(name+" "+operands))
	if len(command.Subcommands) > 0 {
		fmt.Fprint(page, "\nCommands:\n")
		for _, sub := range command.VisibleCommands() {
			fmt.Fprintf(page, "  %s\t%s\n", sub.Name, sub.Usage)
		}
	}
	if command.Description != "" {
		fmt.Fprintf(page, "\n%s\n", strings.TrimSpace(command.Description))
	}
	if len(l.path) > 1 {
		WriteFlags(page, "Flags", command.VisibleFlags())
	}
	WriteFlags(page, "Flags of every command", l.path[0].Flags)
	if len(command.Subcommands) > 0 {
		fmt.Fprintf(page, "\n\"%s COMMAND --help\" describes a command, with examples.\n", name)
	}
	return page.Flush()
}

// WriteFlags lists flags under a title, with a tab between the names and the meaning.
func WriteFlags(page io.Writer, title string, flags []cli.Flag) {
	if len(flags) > 0 {
		fmt.Fprintf(page, "\n%s:\n", title)
	}
	for _, flag := range flags {
		// urfave/cli prints "--output FILE, -o FILE\tusage (default: x)", also where x says nothing.
		text := flag.String()
		for _, empty := range []string{"false", "0", "0s"} {
			text = strings.TrimSuffix(text, " (default: "+empty+")")
		}
		fmt.Fprintf(page, "  %s\n", text)
	}
}
