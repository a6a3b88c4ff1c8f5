package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/proxlab/proxlab/internal/batch"
	"github.com/proxlab/proxlab/internal/registry"
	"github.com/proxlab/proxlab/internal/spec"
	"github.com/proxlab/proxlab/lab"
	"github.com/proxlab/proxlab/solvers"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// specFlags set keys of a Spec. Each is a short form of --set PATH=VALUE.
var specFlags = []struct{ name, path, help string }{
	{"function", "f.name", "a catalogue function `NAME`, or a formula in x and y"},
	{"method", "method.name", "the method's `NAME`"},
	{"start", "start", "the starting `POINT`, such as 3,4"},
	{"p", "method.p", "the `ORDER` of the prox"},
	{"sigma", "method.sigma", "the `STRENGTH` of the penalty"},
	{"tol", "stop.tol", "stop at this `RESIDUAL` (default 1e-10); 0 runs to --max-iter"},
	{"max-iter", "stop.maxIter", "the last `STEP` to take (default 1000, at most 1000000)"},
	{"seed", "seed", "the `NUMBER` from which all randomness comes"},
}

func newRunCommand() *cobra.Command {
	var asJSON, asCSV, all bool
	var settings []string
	cmd := &cobra.Command{
		Use:   "run [SPEC.json | -] [flags]",
		Short: "Run a method on a function",
		Long: `Run the Spec in a file or on standard input, or build one from flags. Flags override the file.
"proxlab list" names the functions and methods, and "proxlab list NAME" their keys.

Exit codes: 0 converged, 1 ran without converging (the result is still printed), 2 bad input.`,
		Example: `  proxlab run -f l1 -m fixed-point -p 3 --start 3,4
  proxlab run -f '2|x| + |y|' -m direction-ppm --start 3,4 --set method.direction=sampled
  proxlab run --json spec.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := assembleSpec(cmd, args, settings)
			if err != nil {
				return err
			}
			result, err := lab.Run(cmd.Context(), data)
			if err != nil {
				return err
			}
			switch out := cmd.OutOrStdout(); {
			case asJSON:
				err = json.NewEncoder(out).Encode(result)
			case asCSV:
				err = batch.WriteCSV(out, result.Runs())
			default:
				err = writeRuns(out, result, all)
			}
			for _, run := range result.Runs() {
				if err == nil && run.Status != solvers.Converged {
					err = errNotConverged
				}
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	shorthands := map[string]string{"function": "f", "method": "m", "p": "p"}
	for _, flag := range specFlags {
		flags.StringP(flag.name, shorthands[flag.name], "", flag.help)
	}
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.NewReplacer("formula", "function", "maxIter", "max-iter").Replace(name))
	})
	flags.StringArrayVar(&settings, "set", nil, "set any key as `PATH=VALUE`, such as f.lambda1=2 or f.A=[[2,0],[0,1]]")
	flags.BoolVar(&asJSON, "json", false, "print the Result as JSON")
	flags.BoolVar(&asCSV, "csv", false, "print every step as CSV")
	flags.BoolVar(&all, "all", false, "show every step in the table")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	for flag, names := range map[string][]string{"function": functionNames(), "method": methodNames()} {
		_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)) // both flags exist
	}
	return cmd
}

func assembleSpec(cmd *cobra.Command, args, settings []string) ([]byte, error) {
	object := map[string]any{}
	if len(args) == 1 {
		data, err := readSpec(cmd.InOrStdin(), args[0])
		if err != nil {
			return nil, err
		}
		if object, err = spec.Decode(data); err != nil {
			return nil, err
		}
	}
	for _, flag := range specFlags {
		value := cmd.Flags().Lookup(flag.name)
		switch text := value.Value.String(); {
		case !value.Changed:
		case flag.name == "function":
			object["f"] = functionOf(text)
		case flag.name == "start":
			object["start"] = parseValue("[" + strings.Trim(text, "[]() ") + "]")
		default:
			set(object, flag.path, parseValue(text))
		}
	}
	for _, setting := range settings {
		path, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("--set needs PATH=VALUE, such as method.t=10, but got %q", setting)
		}
		set(object, path, parseValue(value))
	}
	if len(object) == 0 && len(args) == 0 {
		return nil, errors.New("give a Spec file, - for standard input, or flags such as: -f l1 -m secant --start 3,4")
	}
	return json.Marshal(object)
}

func readSpec(in io.Reader, name string) ([]byte, error) {
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close() //nolint:errcheck // it was only read
		in = file
	}
	return io.ReadAll(io.LimitReader(in, spec.MaxBytes+1))
}

// functionOf takes text for a name if it is one, or if it looks like one and is no formula.
func functionOf(text string) map[string]any {
	named, typed := map[string]any{"name": text}, map[string]any{"formula": text}
	if strings.Trim(text, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
		return typed
	}
	if _, err := registry.Build(typed, 2, 0); err != nil {
		return named
	}
	return typed
}

// parseValue reads a number, JSON, or a list of numbers with commas, and leaves anything else as text.
func parseValue(text string) any {
	if number, err := strconv.ParseFloat(text, 64); err == nil && number-number == 0 {
		return number
	}
	var value any
	if json.Unmarshal([]byte(text), &value) == nil {
		return value
	}
	if !strings.ContainsAny(text, ",[") {
		return text
	}
	list := []any{}
	for entry := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",[] ", r) }) {
		list = append(list, parseValue(entry))
	}
	return list
}

func set(object map[string]any, path string, value any) {
	key, rest, nested := strings.Cut(path, ".")
	if !nested {
		object[key] = value
		return
	}
	inner, ok := object[key].(map[string]any)
	if !ok {
		inner = map[string]any{}
		object[key] = inner
	}
	set(inner, rest, value)
}
