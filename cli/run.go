// Package cli is the revdb command line.
//
// Each command has a file of its own, and a place in the list below. What
// commands share lies in cli/internal, one package for each job.
package cli

// docs/commands.md is made from the commands' help.
//go:generate go test -run TestCommandReference . -args -reference

import (
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/cmdline"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/internal/version"
)

// commands are in the order in which a new user needs them. They are made afresh for every
// Run, because urfave/cli keeps state in them. Each Description ends with examples.
var commands = []func() *cli.Command{
	synthCommand, optimizeCommand, verifyCommand, infoCommand, convertCommand, drawCommand, benchCommand,
	runsCommand, showCommand, statsCommand, reportCommand, queryCommand, optdbCommand, dbCommand,
	completionCommand, completeCommand,
}

// Run carries out one command line, given without the program's name, and
// returns the exit code: 0 when done, 1 for a failure, 2 for wrong usage or bad
// input, and 130 when interrupted. While it runs, a first Ctrl-C or SIGTERM stops
// the work in good order, as the end of ctx does, and a second ends the process.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := interruptible(ctx)
	defer stop()
	app := newApp()
	app.Reader, app.Writer, app.ErrWriter = stdin, stdout, stderr
	err := cmdline.Run(ctx, app, args)
	if err != nil && ctx.Err() != nil {
		err = exit.ErrInterrupted // whatever else failed, it failed because of that
	}
	exit.Print(stderr, err)
	return exit.Code(err)
}

func interruptible(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	signals, finished := make(chan os.Signal, 2), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for _, react := range []func(){cancel, func() { os.Exit(exit.Interrupted) }} {
			select {
			case <-signals:
				react()
			case <-finished:
				return
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(finished)
		cancel()
	}
}

func newApp() *cli.App {
	app := &cli.App{
		Name:    "revdb",
		Usage:   "synthesise reversible circuits and keep them in an SQLite store",
		Version: version.String(),
		Description: `Examples:
  revdb synth hwb8 -o hwb8.real
  revdb synth "0,1,3,2"
  revdb optimize adder.real -o smaller.real
  revdb runs`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "db", TakesFile: true,
				Usage: "the store's `FILE` (default: $REVDB_DB, else one in your data folder)"},
			&cli.BoolFlag{Name: "json", DisableDefaultText: true, Usage: "print one JSON value"},
			&cli.BoolFlag{Name: "help", Aliases: []string{"h"}, DisableDefaultText: true, Usage: "show help"},
			&cli.BoolFlag{Name: "version", DisableDefaultText: true, Usage: "show the version"},
		},
	}
	for _, command := range commands {
		app.Commands = append(app.Commands, command())
	}
	return app
}
