package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/proxlab/proxlab/internal/fit"
	"github.com/proxlab/proxlab/internal/text"
)

func (c *fitCommand) declareFlags(cmd *cobra.Command) {
	flags, o, read := cmd.Flags(), &c.Fit, &c.Read
	flags.SortFlags = false
	choices := func(names []string) string { return text.List(names, "or") }
	number := func(to **float64, name, usage string) {
		flags.Func(name, usage, parsedInto(to, "a number such as 0.5 or 1e-3", parseFloat))
	}

	flags.StringVar(&read.Target, "target", "", "the response `column`, by name or number (default: one named y, target, label or the like, else the last)")
	flags.StringArrayVar(&read.Drop, "drop", nil, "`columns` to leave out, by name or number, separated by commas")
	flags.BoolVar(&read.DropMissing, "drop-missing", false, "leave out rows with a missing cell")
	flags.StringVar(&c.Response, "response", "", "read the response from this `file`, as a Matrix Market matrix needs")
	flags.StringVar(&c.Sample, "sample", "", "fit generated data with this `name` in place of FILE: "+choices(fit.SampleNames()))

	flags.StringVar(&o.Loss, "loss", "", "the loss's `name`: "+choices(fit.Losses)+" (default: squares, and logistic for text classes)")
	flags.StringVar(&o.Penalty, "penalty", "", "the penalty's `name`: "+choices(fit.PenaltyNames())+" (default l1)")
	number(&o.Lambda1, "lambda1", "the penalty's first `weight` λ₁; a path ends there")
	number(&o.LambdaRatio, "lambda-ratio", "set λ₁ to this `share` of λmax, at which the Lasso has no features (default 0.01)")
	number(&o.Lambda2, "lambda2", "the second `weight` λ₂ (default: λ₁, and λ₁/n for clustered-lasso and oscar)")
	number(&o.Power, "power", "the power `r` of lp, from 1 to 2 (default 1.5)")
	flags.Float64SliceVar(&o.Weights, "weights", nil, "a `list` with a weight for each feature, for l1 or slope")
	flags.Lookup("weights").DefValue = ""
	flags.StringSliceVar(&o.Groups, "groups", nil, "a `list` with a label for each feature, for sparse-group-lasso")
	flags.BoolVar(&o.NoIntercept, "no-intercept", false, "fit no intercept")
	flags.BoolVar(&o.Standardize, "standardize", false, "penalise standardised columns; coefficients stay in the file's units")
	flags.IntVar(&o.Degree, "degree", 0, "use all monomials of the features up to degree `d`")

	flags.StringVar(&o.Method, "method", "", "the method's `name`: "+choices(fit.Methods)+" (default "+fit.Methods[0]+")")
	number(&o.Tol, "tol", "stop once the residual η is at most this `number` (default 1e-6)")
	flags.IntVar(&o.MaxIter, "max-iter", 0, "stop after `n` iterations (default 500 for Newton, 100000 for the others)")

	flags.BoolVar(&o.Path, "path", false, "fit a path of falling λ, each from the one before")
	flags.IntVar(&o.PathLength, "path-length", 0, "fit a path of `n` values (default 50)")
	flags.IntVar(&o.CV, "cv", 0, "choose λ by cross-validation with `k` folds")
	flags.StringVar(&o.Choose, "choose", "", "the `rule` for that choice: min, or 1se for the largest λ within one standard error (default min)")
	flags.Uint64Var(&o.Seed, "seed", 0, "the `number` that decides the folds, and a sample's data")

	flags.StringVar(&c.Predict, "predict", "", "predict the rows of this `file`")
	flags.BoolVar(&c.json, "json", false, "print the result as JSON")
	flags.StringVar(&c.csv, "csv", "", "print a `table` as CSV: coefficients, path or predictions")
	flags.Lookup("csv").NoOptDefVal = "auto"
	flags.BoolVar(&c.all, "all", false, "print tables in full, with the coefficients that are zero")
	flags.StringVar(&c.plot, "plot", "", "draw convergence, or the path and the CV curve, into this .svg or .png `file`")

	flags.StringArrayVar(&read.Categorical, "categorical", nil, "`columns` to one-hot encode exactly as written")
	flags.StringArrayVar(&read.Missing, "missing", nil, "a further `word` that marks a missing cell; may be repeated")
	flags.StringVar(&read.Positive, "positive", "", "the `class` to code +1 (default: the one that sorts last)")
	flags.StringVar((*string)(&read.Format), "format", "", "the file's `format`: text, xlsx, libsvm or matrix-market")
	flags.StringVar(&read.Encoding, "encoding", "", "the encoding's `name`, such as windows-1251 or shift_jis")
	flags.StringVar(&read.Delimiter, "delimiter", "", "the `name` comma, semicolon, tab, pipe, space or aligned (two spaces), or one character")
	flags.StringVar(&read.Decimal, "decimal", "", "the decimal `mark`: point or comma")
	flags.StringVar(&read.Header, "header", "", "the `answer` yes, no, or units if a row of units follows the header")
	flags.StringVar(&read.RowNumbers, "row-numbers", "", "the `answer` yes or no: the first column only labels the rows")
	flags.Func("skip", "the number of `rows` above the table", parsedInto(&read.Skip, "a whole number", strconv.Atoi))
	flags.IntVar(&read.SkipFooter, "skip-footer", 0, "the number of `rows` below the table")
	flags.StringVar(&read.Sheet, "sheet", "", "the workbook's `sheet`, by name or number")
	flags.StringVar(&c.maxMemory, "max-memory", "", "refuse a matrix above this `size`, such as 8GB (default: 70% of the free memory)")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	completeFlags(cmd, map[string][]string{
		"sample": fit.SampleNames(), "loss": fit.Losses, "penalty": fit.PenaltyNames(), "method": fit.Methods, "choose": {"min", "1se"},
		"csv": {"coefficients", "path", "predictions"}, "format": {"text", "xlsx", "libsvm", "matrix-market"},
		"delimiter": {"comma", "semicolon", "tab", "pipe", "space", "aligned"}, "decimal": {"point", "comma"},
		"header": {"yes", "no", "units"}, "row-numbers": {"yes", "no"},
	})
}

func parseFloat(s string) (float64, error) { return strconv.ParseFloat(strings.TrimSpace(s), 64) }

// parsedInto sets an option for which 0 is a value, and absence is nil.
func parsedInto[T any](to **T, kind string, parse func(string) (T, error)) func(string) error {
	return func(s string) error {
		value, err := parse(s)
		if err != nil {
			return errors.New("it must be " + kind)
		}
		*to = &value
		return nil
	}
}
