package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/proxlab/proxlab/dataset"
	"github.com/proxlab/proxlab/internal/fit"
	"github.com/proxlab/proxlab/solvers"
)

// fitCommand is one call of proxlab fit.
type fitCommand struct {
	fit.Request
	json, all bool
	csv       string
	plot      string
	maxMemory string
}

func newFitCommand() *cobra.Command {
	c := &fitCommand{}
	cmd := &cobra.Command{
		Use:   "fit [flags] FILE",
		Short: "Fit a penalised regression to a data file",
		Long: `Fit minimises loss(Ax + intercept) + penalty(x) for the data in FILE, or on standard input if FILE is -.
It reads CSV, TSV, space-aligned text, xlsx, LIBSVM and Matrix Market, also gzipped.
The loss is a sum over rows, not a mean. Ctrl-C prints the best result so far.`,
		Example: `  proxlab fit --target price houses.csv
  proxlab fit --standardize --cv 5 --plot cv.svg --predict new.csv houses.csv
  proxlab fit --loss logistic --penalty elastic-net --lambda1 4 --lambda2 2 heart.libsvm
  proxlab fit --sample piecewise-constant`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, count := range []string{"degree", "max-iter", "path-length", "cv"} {
				if flag := cmd.Flags().Lookup(count); flag.Changed && flag.Value.String() == "0" { // it would pass for the default
					return fmt.Errorf("--%s must be above 0; leave it out for the default", count)
				}
			}
			if err := c.check(args); err != nil {
				return err
			}
			err := c.run(cmd)
			if _, tooLarge := errors.AsType[*dataset.SizeError](err); tooLarge {
				return fmt.Errorf("%w Use fewer rows, columns or a lower --degree, or raise the limit with --max-memory", err)
			}
			return err
		},
	}
	c.declareFlags(cmd)
	return cmd
}

// check refuses what is wrong whatever the files hold, before any is read.
func (c *fitCommand) check(args []string) (err error) {
	if len(args) == 1 {
		c.File = args[0]
	}
	switch {
	case len(args) > 1:
		return fmt.Errorf("fit takes one file, but got %q; a second file goes after --predict or --response", args)
	case (c.File == "") == (c.Sample == ""):
		return errors.New("give one FILE to fit (- for standard input), or --sample NAME")
	case c.File == "-" && (c.Response == "-" || c.Predict == "-") || c.Response == "-" && c.Predict == "-":
		return errors.New("only one file can come from standard input")
	}
	if c.Sample != "" {
		sample, err := fit.SampleNamed(c.Sample)
		if err != nil {
			return err
		}
		c.Fit = sample.Suggest(c.Fit)
	}
	if c.plot != "" {
		if err := checkPlotFile(c.plot); err != nil {
			return err
		}
	}
	if c.Read.MaxBytes, err = memoryLimit(c.maxMemory); err != nil {
		return err
	}
	c.Fit.MaxBytes, c.Read.NoTarget = c.Read.MaxBytes, c.Response != ""
	if err := c.chooseCSV(); err != nil {
		return err
	}
	return c.Fit.Check()
}

func (c *fitCommand) run(cmd *cobra.Command) error {
	data, second, err := c.load(cmd.Context(), cmd.InOrStdin())
	if err != nil {
		return err
	}
	defer collectEarly(data, c.Fit.Degree)()
	bar := newFitProgress(cmd.ErrOrStderr())
	result, err := fit.Run(cmd.Context(), data, c.Fit, bar.show)
	bar.clear()
	if err != nil {
		return err
	}
	// A fit that took long is printed even if what follows it fails.
	var predictErr, plotErr error
	if second != nil {
		if result.Predictions, predictErr = result.Predict(second); predictErr != nil && c.csv == "predictions" {
			return predictErr
		}
	}
	if c.plot != "" {
		plotErr = fitFigure(result).Save(c.plot)
	}
	if err := errors.Join(c.write(cmd, result, data), predictErr, plotErr); err != nil {
		return err
	}
	if result.Status != solvers.Converged {
		return errNotConverged
	}
	return nil
}

// load returns the data to fit, and those to predict if there are any.
func (c *fitCommand) load(ctx context.Context, in io.Reader) (data, second *dataset.Data, err error) {
	file, first := c.File, in
	if sample, err := fit.SampleNamed(c.Sample); err == nil {
		file, first = "-", strings.NewReader(sample.CSV(c.Fit.Seed))
	}
	data, err = readInput(ctx, file, first, func(r io.Reader) (*dataset.Data, error) { return dataset.Read(r, c.Read) })
	if err == nil && c.Response != "" {
		_, err = readInput(ctx, c.Response, in, func(r io.Reader) (any, error) { return nil, data.ReadResponse(r, c.Read) })
	}
	if err == nil && c.Predict != "" {
		second, err = readInput(ctx, c.Predict, in, func(r io.Reader) (*dataset.Data, error) { return data.ReadLike(r, c.Read) })
	}
	return data, second, err
}
