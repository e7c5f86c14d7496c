package cli

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/db"
)

func queryCommand() *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "run one read-only SQL statement on the store",
		ArgsUsage: "SQL [VALUE...]",
		Description: `The statement cannot change or create any file. Each VALUE fills a ? in it, and
--param fills a :name. A value is a number if it is written as one, and else text.
Rows are printed as they come; SQL "-" is read from standard input.

Examples:
  revdb query "SELECT name, cost FROM best_circuits ORDER BY lines"
  revdb query "SELECT * FROM runs WHERE name = ?" hwb8 --format json
  revdb query --file slow.sql --param seconds=10 --format csv
  revdb query --schema
  revdb query --schema runs`,
		Flags: []cli.Flag{
			table.FormatFlag(),
			&cli.StringFlag{Name: "file", Aliases: []string{"f"}, TakesFile: true, Usage: "read the SQL from `FILE`"},
			&cli.StringSliceFlag{Name: "param", Aliases: []string{"p"}, KeepSpace: true,
				Usage: "set the parameter :NAME by `NAME=VALUE`"},
			&cli.BoolFlag{Name: "schema", Usage: "list the tables and views, or describe the one named"},
		},
		Action: call.Action(0, call.Many, runQuery),
	}
}

func runQuery(c *call.Call) error {
	format, err := table.ChosenFormat(c)
	if err != nil {
		return err
	}
	if c.Bool("schema") {
		return listSchema(c, format)
	}
	statement, args, err := readStatement(c)
	if err != nil {
		return err
	}
	store, err := c.ReadStore()
	if err != nil {
		return err
	}
	out := table.NewWriter(c.Stdout, format)
	err = cmp.Or(store.Query(c.Ctx, out, statement, args...), out.Close()) // the rows before an error are shown too
	if !errors.Is(err, db.ErrBadQuery) {
		return err
	}
	if strings.Contains(err.Error(), "no such") {
		err = fmt.Errorf("%w\n\"revdb query --schema\" lists the tables and their columns", err)
	}
	return exit.BadInput(err)
}

var parameterName = regexp.MustCompile(`^[:@$]?(\pL[\pL\pN_]*)=`)

// readStatement returns the SQL and the values of its parameters.
func readStatement(c *call.Call) (statement string, args []any, err error) {
	values := c.Operands
	switch {
	case c.IsSet("file"):
		statement, err = readSQL(c, c.String("file"))
	case len(values) == 0:
		err = exit.Usagef(`revdb query needs SQL, --file or --schema: see "revdb query --help"`)
	case values[0] == "-" || strings.HasSuffix(values[0], ".sql") && !strings.ContainsAny(values[0], " \n"):
		statement, err = readSQL(c, values[0])
		values = values[1:]
	default:
		statement, values = values[0], values[1:]
	}
	for _, value := range values {
		args = append(args, sqlValue(value))
	}
	for _, param := range c.StringSlice("param") {
		if match := parameterName.FindStringSubmatch(param); match != nil {
			args = append(args, sql.Named(match[1], sqlValue(param[len(match[0]):])))
		} else {
			args = append(args, sqlValue(param))
		}
	}
	return statement, args, err
}

// sqlValue makes a number of text that is written as one. "007" and "1e3" stay text.
func sqlValue(text string) any {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(n, 10) == text {
		return n
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && decimal.MatchString(text) {
		return x
	}
	return text
}

var decimal = regexp.MustCompile(`^-?(0|[1-9]\d*)\.\d+$`)

func readSQL(c *call.Call, path string) (string, error) {
	const limit = 1 << 20 // far above any statement, so that a wrong file is refused quickly
	return call.Await(c, func() (string, error) {
		source := c.Stdin
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				return "", exit.Usagef("cannot read %s: %w", path, errors.Unwrap(err))
			}
			defer file.Close()
			source = file
		}
		source = transform.NewReader(source, unicode.BOMOverride(transform.Nop))
		text, err := io.ReadAll(io.LimitReader(source, limit+1))
		if err != nil {
			return "", exit.Usagef("cannot read %s: %w", path, err)
		}
		if len(text) > limit {
			return "", exit.Usagef("%s is longer than the limit of 1 MB for SQL", path)
		}
		return string(text), nil
	})
}

// heldRows keeps a result in memory.
type heldRows struct {
	columns []string
	rows    [][]any
}

func (h *heldRows) Header(columns []string) error {
	h.columns = columns
	return nil
}

func (h *heldRows) Row(values []any) error {
	h.rows = append(h.rows, slices.Clone(values))
	return nil
}

func listSchema(c *call.Call, format table.Format) error {
	name := c.Args().First()
	if len(c.Operands) > 1 {
		return exit.Usagef("--schema takes one name at most")
	}
	store, err := c.ReadStore()
	if err != nil {
		return err
	}
	var schema heldRows
	if err := store.Schema(c.Ctx, &schema, name); err != nil {
		return err
	}
	switch definition := len(schema.columns) - 1; {
	case len(schema.rows) == 0:
		return exit.Usagef(`the store has no table or view %q: "revdb query --schema" lists them`, name)
	case name != "" && format == table.Plain:
		return c.Print(nil, terminal.PrintableBut(fmt.Sprint(schema.rows[0][definition]), "\n")+";\n")
	case name == "":
		for i := range schema.rows {
			schema.rows[i] = schema.rows[i][:definition]
		}
		schema.columns = schema.columns[:definition]
	}
	return table.Write(c.Stdout, format, schema.columns, schema.rows)
}
